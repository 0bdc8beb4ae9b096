"""One small lathe's INI, laid out in the ways that `cupcut adopt` must cope with."""
import re


def in_parts(text):
    """The text before [HAL], that section, and the rest."""
    return re.fullmatch(r"(.*?)(^\[HAL\]\n.*?)(^\[.*)", text, re.M | re.S).groups()


def layouts(text):
    """For an INI with HALUI and several HALFILE lines: {layout: {file name: text}}."""
    before, hal, after = in_parts(re.sub(r"^HALUI.*\n", "", text, flags=re.M))
    plain = before + hal + after
    first, last = re.fullmatch(r"(.*\n)(HALFILE.*)", hal, re.S).groups()
    two_pass = first + "TWOPASS = on\n"
    pasted = ("\n[HAL]\nHALUI = halui\nHALFILE = LIB:cupcut.tcl\n\n[RS274NGC]\n"
              "SUBROUTINE_PATH = /usr/share/linuxcnc/ncfiles/cupcut_lib\n")
    return {
        "plain": {"lathe.ini": plain},
        "CRLF, with no last line end": {"lathe.ini": plain.rstrip().replace("\n", "\r\n")},
        "HAL last, with no last line end": {"lathe.ini": before + after + hal.rstrip()},
        "HAL ends an include": {"lathe.ini": "#INCLUDE top.inc\n" + after, "top.inc": before + hal},
        "all in an include": {"lathe.ini": "#INCLUDE all.inc\n", "all.inc": plain},
        "repeated sections": {"lathe.ini": plain + "\n[HAL]\nHALFILE = unused.hal\n"
                                                   "\n[RS274NGC]\nSUBROUTINE_PATH = unused\n"},
        "pasted from the manual": {"lathe.ini": plain + pasted},
        "TWOPASS": {"lathe.ini": before + two_pass + last + after},
        "TWOPASS with two HAL": {"lathe.ini": before + two_pass + after + "\n[HAL]\n" + last},
    }


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).write_bytes(text.encode("latin-1"))


def contents(folder):
    """Every file's bytes, to compare a folder with what it was."""
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}
