"""Tables as people and spreadsheets save them, read as a blank."""
import math
import re

import pytest
from project import cupcut, results

BLANK = "z,diameter\n1.5,81\n-20.5,81\n-20.5,83.125\n-1040,83.125\n"
SEMICOLONS = BLANK.replace(",", ";").replace(".", ",")
RUSSIAN = "Заготовка вала, сталь 45\n\n" + SEMICOLONS.replace("z;diameter", "Z, мм;Диаметр, мм")
ROWS = [line.split(",") for line in BLANK.splitlines()[1:]]


def table(header, pattern, rows=ROWS):
    return header + "\n" + "".join(pattern.format(*row) + "\n" for row in rows)


def stock(folder, text, **more):
    (folder / "b.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return cupcut("stock", "--dry-run", "b.csv", cwd=folder, **{"env": {}, **more})


SAME = {
    "plain": BLANK,
    "rising z": table("z,diameter", "{},{}", ROWS[::-1]),
    "excel": b"\xef\xbb\xbfsep=;\r\n" + (SEMICOLONS + ";\n;\n").replace("\n", "\r\n").encode(),
    "unicode text": BLANK.replace(",", "\t").encode("utf-16"),
    "cp1251": RUSSIAN.encode("cp1251"),
    "cp1252": table("Maße für Welle\nz (mm),Ø [mm]", "{},{}").encode("cp1252"),
    "cr": BLANK.replace("\n", "\r\r").strip(),
    "quoted decimal commas": table("z,diameter", '"{}","{}"').replace(".", ","),
    "grouped": BLANK.replace("-1040", '"-1,040"'),
    "grouped by spaces": SEMICOLONS.replace("-1040", "−1\xa0040,0"),
    "aligned": table("  Z    DIAMETER", "{:>8} {:>10}"),
    "markdown": table("| z | diameter |\n|---|---|", "| {} | {} |"),
    "numpy": table("# z diameter", "{}e0 {}e0"),
    "a remark like a header": table("# z,diameter\ndiameter,z", "{1},{0}"),
    "other columns": table("#,note,diameter,diameter tolerance,z,", '1,"cut #3,\nend",{1},2,{0},'),
    "a note on two lines": table("z,diameter,note", '{},{},"rough, 2 passes\n3 mm, at most"'),
    "quoted words": table('"Shaft" 114\nnote,z,diameter\n# see 7, "B" only', '"big" collar,{},{}'),
    "comments": table("z,diameter,note\n# rough", "{},{} # step, turned"),
    "units in the header": table("z_cm,diameter in um", "{}e-1,{}e3"),
    "units below it": table("z,diameter\nm,(mm)", "{}e-3,{}"),
    "units after values": table("z (in),diameter", "{} mm,{}mm"),
}


@pytest.mark.parametrize("name", SAME)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, name):
    volume = math.pi / 4 * (81**2 * 22 + 83.125**2 * 1019.5) / 1000
    assert results(stock(tmp_path, SAME[name]).stdout) == pytest.approx(
        {"stock-face": 1.5, "stock-length": 1041.5, "stock-diameter": 83.125,
         "stock-volume": volume}, rel=1e-5)


def test_bare_lengths_are_in_machine_units(tmp_path):
    (tmp_path / "m.ini").write_text("[TRAJ]\nLINEAR_UNITS = inch\n[CUPCUT]\nnot = yet\n")
    done = stock(tmp_path, "z;diameter\n0;3,125\n-100 mm;3,125\n", env={"INI_FILE_NAME": "m.ini"})
    found = results(done.stdout)
    assert (found["stock-length"], found["stock-diameter"]) == (100, 79.375)


REFUSED = [
    (BLANK.replace("z,diameter\n", ""), 1, "no line names the columns.*z,diameter"),
    (BLANK.replace("diameter", "radius"), 1, "no column 'diameter'"),
    (table("z,diameter,Z", "{0},{1},{0}"), 1, "two columns are named 'z'"),
    (BLANK.replace("z,", "z (kg),"), 1, "unit of column"),
    ("Sizes in inches\n" + BLANK, 2, "title speaks of another unit"),
    ("z,diameter\n\n", 1, "no rows"),
    (BLANK.replace(".", ","), 2, "decimal commas"),
    ("z\tdiameter\n0\t80\n-1,250\t80\n", 3, "'-1,250' is ambiguous"),
    ("z;diameter\n0;80,5\n-1.250;80\n", 3, "'-1.250' is ambiguous"),
    (BLANK.replace("1.5", "#DIV/0!"), 2, "'#DIV/0!', not a number"),
    (BLANK.replace("1.5", "#N/A"), 2, "'#N/A', not a number"),
    (BLANK.replace("1.5", "####"), 2, "z is"),
    (BLANK.replace("1.5", "01.05.2026"), 2, "not a number"),
    (BLANK.replace("1.5", "inf"), 2, "not a number"),
    (BLANK.replace("1.5", "1e308 m"), 2, "too large"),
    (BLANK.replace("1.5", "1.5 N"), 2, "no unit for it"),
    (BLANK.replace("1.5,81", "1.5"), 2, "diameter is empty"),
    (BLANK.replace("-20.5,81", '-20.5,81,"rough'), 3, "quote"),
    (table("z,diameter,note", '{},{},"'), 2, "quote"),
    (table("point,z,diameter,note", 'A,{},{},"'), 2, "quote"),
    (table("note,z,diameter", '",{},{}'), 2, "quote"),
    (table("z,diameter,note", '{} mm,{} mm,"').replace("-", "−"), 2, "quote"),
    (table("| z | diameter | note |", '| {} | {} | " |').replace('" |', '"', 1), 2, "quote"),
    (table("\tz\tdiameter\tnote", '\t{}\t{}\t"'), 2, "quote"),
    (BLANK.replace("-1040", "-20"), 5, "turns back"),
    (BLANK.replace("-1040", "-2998.6"), 5, "longer than 3000 mm"),
    (BLANK.replace("1.5,81", "1.5,-81"), 2, "negative"),
    ("z,diameter\n0,80\n0,70\n", 2, "no length"),
]


@pytest.mark.parametrize("text, line, cause", REFUSED, ids=[cause for _, _, cause in REFUSED])
def test_a_doubtful_table_is_refused_with_line_and_cause(tmp_path, text, line, cause):
    done = stock(tmp_path, text, check=False)
    assert done.returncode == 1 and not done.stdout
    assert re.search(rf"^b\.csv:{line}: .*{cause}", done.stderr, re.M), done.stderr


@pytest.mark.parametrize("content, cause", [(b"", "empty"), (b"PK\3\4\x14\0", "save it as CSV")])
def test_a_file_that_is_no_table_is_named_as_such(tmp_path, content, cause):
    assert cause in stock(tmp_path, content, check=False).stderr
