"""Traces for tests: made by the rig, and taken apart by the manual's description alone."""
import csv
import io
import struct
import subprocess
import zlib

import numpy as np
from project import BUILD, cupcut, results

SIGNATURE = b"\x89CUPCUT\n"
OPENING = SIGNATURE + struct.pack("<I", 2)
SYNTHESIZE = BUILD / "rig" / "synthesize"


def synthesize(path, *words, job="standard"):
    """See tests/traces/synthesize.c for the words. Returns the plant's own figures."""
    with open(path, "wb") as trace:
        done = subprocess.run([SYNTHESIZE, job, *words], stdout=trace, stderr=subprocess.PIPE,
                              text=True)
    assert done.returncode == 0, done.stderr
    return results(done.stderr)


def chunks(data):
    """A list of (tag, content)."""
    assert data.startswith(SIGNATURE)
    found, at = [], len(OPENING)
    while at < len(data):
        tag, size, check = struct.unpack_from("<4sII", data, at)
        assert check == zlib.crc32(data[at:at + 8])
        found.append((tag, zlib.decompress(data[at + 12:at + 12 + size])))
        at += 12 + size
    return found


def sealed(tag, content):
    packed = zlib.compress(content)
    header = struct.pack("<4sI", tag, len(packed))
    return header + struct.pack("<I", zlib.crc32(header)) + packed


def joined(pieces, opening=OPENING):
    return opening + b"".join(sealed(tag, content) for tag, content in pieces)


def rewrite(source, target, tag, change):
    """Copies a trace, passing the content of each chunk with that tag through `change`."""
    data = source.read_bytes()
    target.write_bytes(joined(((each, change(content) if each == tag else content)
                               for each, content in chunks(data)), data[:len(OPENING)]))
    return target


def rows_of(content, count):
    """The bits of each column in each period of a DATA chunk."""
    stream, bits = io.BytesIO(content[8:]), [0] * count
    while mask := stream.read((count + 7) // 8):
        for column in range(count):
            more, shift = mask[column // 8] >> column % 8 & 1, 0
            while more:
                byte = stream.read(1)[0]
                bits[column] ^= (byte & 127) << shift
                more, shift = byte >> 7, shift + 7
        yield list(bits)


def decoded(path):
    """{column: its value in each period}, without the command's help."""
    pieces = chunks(path.read_bytes())
    columns = [line.split("\t") for line in pieces[0][1].decode().splitlines()
               if line.startswith("column\t")]
    bits = np.array([row for tag, content in pieces if tag == b"DATA"
                     for row in rows_of(content, len(columns))], dtype=np.uint64).T.copy()
    return {name: values.view(np.float64) if kind == "float" else values.astype(np.int32)
            for (_, _, kind, name, _), values in zip(columns, bits)}


def table(text):
    """{column: numbers} of CSV text; an empty cell is nan."""
    header, *rows = csv.reader(io.StringIO(text))
    cells = np.array([[float(cell or "nan") for cell in row] for row in rows])
    return dict(zip(header, cells.reshape(-1, len(header)).T))


def exported(path):
    return table(cupcut("record", "--csv", path).stdout)
