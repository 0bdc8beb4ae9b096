#!/usr/bin/python3
"""A VFD on Modbus TCP, served by libmodbus on the sandbox's own loopback.

Holding register 0 is the pin `drive.load`, rounded, as it was when the last request came. While
`drive.unplugged` is true, requests go unanswered.
"""
import ctypes
import ctypes.util

import hal

ADDRESS, PORT = b"127.0.0.1", 1502
LONGEST_REQUEST = 260


class Mapping(ctypes.Structure):
    """libmodbus's modbus_mapping_t: a count and a start for each of four tables, then those."""
    _fields_ = [("sizes", ctypes.c_int * 8), ("other_tables", ctypes.c_void_p * 3),
                ("registers", ctypes.POINTER(ctypes.c_uint16))]


def serve():
    modbus = ctypes.CDLL(ctypes.util.find_library("modbus"))
    modbus.modbus_new_tcp.restype = ctypes.c_void_p
    modbus.modbus_mapping_new.restype = ctypes.POINTER(Mapping)
    link = ctypes.c_void_p(modbus.modbus_new_tcp(ADDRESS, PORT))
    mapping = modbus.modbus_mapping_new(0, 0, 1, 0)
    listener = ctypes.c_int(modbus.modbus_tcp_listen(link, 1))
    assert listener.value >= 0

    drive = hal.component("drive")
    drive.newpin("load", hal.HAL_FLOAT, hal.HAL_IN)
    drive.newpin("unplugged", hal.HAL_BIT, hal.HAL_IN)
    drive.ready()
    request = ctypes.create_string_buffer(LONGEST_REQUEST)
    modbus.modbus_tcp_accept(link, ctypes.byref(listener))
    while (length := modbus.modbus_receive(link, request)) >= 0:
        if not drive["unplugged"]:
            modbus.modbus_reply(link, request, length, mapping)
        mapping.contents.registers[0] = max(0, round(drive["load"]))


if __name__ == "__main__":
    try:
        serve()
    except KeyboardInterrupt:  # how HAL unloads it
        pass
