"""Grids and tables as people and spreadsheets save them."""
import math

import pytest
from format_tools import output_of, read, refusal
from numpy.testing import assert_allclose, assert_array_equal

GRID = [[1500.5, 1600, -1700.25], [1800, 0.125, 2000]]
GRID_TEXTS = [
    "1500.5 1600 -1700.25\n1800 0.125 2000",
    "  1500.5\t 1600  -1700.25 \r\n\r\n1.8e3 .125 +2D3\r\n\x1a",
    "1500.5,1600,-1700.25,\r1800,0.125,2000,\r",
    "1500.5, 1600, \u22121700.25 # top\n1800, 0.125, 2000\n",
    "sep=;\nSpeed, 2 rows;;\n;;\n1500,5;1600;-1700,25\n1800;0,125;2000\n;;\n",
    "1.500,5;1.600;-1.700,25\n1.800;0,125;2.000\n",
    "1\u00a0500,5\t1\u00a0600\t-1\u00a0700,25\n1\u00a0800\t0,125\t2\u00a0000\n",
    "1500,5 1600 -1700,25\n1800 0,125 2000\n",
    '"1,500.5","1,600","-1,700.25"\n"1,800",0.125,"2,000"\n',
    "% made in 2020\na|b|c\n1500.5|1600|-1700.25\n1800|0.125|2000\n",
    ",,,\n,1500.5,1600,-1700.25\n,1800,0.125,2000\n",
]
TABLE_TEXTS = [
    "x,y,phase,Remarks\nmm,-,deg\n1.5,-2,0\n250,4,180,last\n",
    "x, y, phase\n0.0015,-2,0\n0.25,4,{pi}\n",
    "0.0015 -2 0\n0.25 4 {pi}\n",
    "My array\n\n0,0015;-2;0\n0,25;4;{pi}\n",
    "# x y phase\n0.0015 -2 0\n0.25 4 {pi}\n",
    "Elements in x and y\n\nPHASE (\u00b0);Y [m];X (mm)\n;-2;1,5\n;;\n180;4;250\n",
    "x_mm\ty in cm\tphase/deg\tComment\n1.5\t-200\t0\tfirst, left\n250\t400\t180\n",
    "x (\u00b5m)  y (m)  phase\n1500 -2 0\n0.25m 4 180deg # last\n",
    ',"x","y","phase"\n0,"0,0015",-2,0\n,"x","y","phase"\n1,"0,25",4,{pi}\n',
    "x, y, phase\n0.0015\t-2\t0\n0.25\t4\t{pi}\n",
]


def written(tmp_path, text, encoding="utf-8"):
    (tmp_path / "file.csv").write_bytes(text.encode(encoding))
    return tmp_path / "file.csv"


def rows_of(path):
    return [line.split(" ") for line in output_of("table", path).decode().splitlines()]


@pytest.mark.parametrize("text", GRID_TEXTS)
def test_grids(tmp_path, text):
    assert_array_equal(read(written(tmp_path, text)).values, GRID)


@pytest.mark.parametrize("text", TABLE_TEXTS)
def test_tables(tmp_path, text):
    rows = rows_of(written(tmp_path, text.format(pi=math.pi)))
    assert_allclose([[float(cell) for cell in row[:3]] for row in rows],
                    [[0.0015, -2, 0], [0.25, 4, math.pi]])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert_array_equal(read(written(tmp_path, GRID_TEXTS[6], encoding)).values, GRID)
    text = "Name;X (\u00b5m);Y;Sound Speed (km/s)\r\nCr\u00e2ne Dur;1;\u20132;2,8\r\n"
    assert rows_of(written(tmp_path, text, encoding)) == [["1e-06", "-2", "0", "2800", "cr\u00e2ne_dur"]]


def test_shape_settles_what_the_text_cannot(tmp_path):
    path = written(tmp_path, "1500,5\n1600,25\n1700,5\n")
    assert "Give -shape" in refusal("read", path)
    assert_array_equal(read(path, [3]).values, [1500.5, 1600.25, 1700.5])
    assert_array_equal(read(path, [3, 2]).values, [[1500, 5], [1600, 25], [1700, 5]])
    assert read(path, [2, 3]).values.shape == (3, 2)
    assert_array_equal(read(written(tmp_path, "1 2 3 4\n5 6\n"), [2, 3]).values, [[1, 2, 3], [4, 5, 6]])


@pytest.mark.parametrize("command, text, cause", [
    ("read", "1 2 3\n4 5\n", "line 2 has 2 numbers"),
    ("read", "1 2 3O\n4 5 6\n", 'line 1 has "3O"'),
    ("read", "1,2,3\n4,,6\n", "line 2 has a blank cell"),
    ("read", "1,2,3\n#N/A,5,6\n", 'line 2 has "#N/A"'),
    ("read", "1,500;1,600\n1,700;1,800\n", "1.5 or 1500"),
    ("read", "1.500;1.600\n1.700;1.800\n", "1.5 or 1500"),
    ("read", ",0,1,2,3,4\n0,5,5,5,5,5\n", "numbers the columns"),
    ("read", "speeds\n", "no rows of numbers"),
    ("read", "PK\3\4", "workbook"),
    ("table", "x,y\n1,5,2,5\n", "line 2 has 4 cells"),
    ("table", "x y phase\n1 2\n", "line 2 has 2 cells"),
    ("table", "x,y,fase\n1,2,3\n", 'no column "fase"'),
    ("table", "depth,offset\n1,2\n", "Name its columns from x, y"),
    ("table", "x,y,X\n1,2,3\n", "x is given twice"),
    ("table", "x (s),y\n1,2\n", "Use m"),
    ("table", "x,phase\n1,2\n", "no column y"),
    ("table", "x,y\n\n1,nan\n", "line 3, column y"),
    ("table", "x,y\n", "no rows"),
    ("table", "name,x,y\na,1,2\nTotal,1,2\n", "line 3 is a row of totals"),
    ("table", 'name,x,y\n"a\nb",1,2\n', "line 2 opens a quote"),
    ("table", "1O 2\n3 4\n", 'line 1, column x has "1O"'),
])
def test_refusals(tmp_path, command, text, cause):
    assert cause in refusal(command, written(tmp_path, text))
