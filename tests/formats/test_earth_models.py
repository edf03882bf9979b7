"""NetCDF's dimensions, SEG-Y's revisions and coordinates, and lists of points."""
import struct

import numpy as np
import pytest
import scipy.io
import segyio
from format_tools import model, read, refusal, save_netcdf, save_segy
from numpy.testing import assert_allclose, assert_array_equal

NETCDF = ["NETCDF3_CLASSIC", "NETCDF4"]


@pytest.mark.parametrize("kind", NETCDF)
def test_netcdf_dimensions(tmp_path, kind):
    path, steps = tmp_path / "model.nc", np.arange(4.0)
    save_netcdf(path, model((4, 4)), kind, {"z": (10 * steps, "m"), "x": (5 + steps / 40, "km")})
    array = read(path)
    assert array.axes == "z x"
    assert_allclose([array.spacing, array.origin], [[10, 25], [0, 5000]])
    assert_allclose(array.affine, [[0, 25, 5000], [0, 0, 0], [10, 0, 0]])
    save_netcdf(path, model((4, 4)), kind, {"x": (steps, "ft"), "elevation": (50 - 2 * steps, "m")})
    assert_allclose(read(path).affine, [[0.3048, 0, 0], [0, 0, 0], [0, -2, 50]])
    save_netcdf(path, model((4, 4)), kind, {"depth": (steps**2, "m"), "lon": (steps, "degrees_east")})
    array = read(path)
    assert array.spacing == [] and "depth are not evenly" in array.warnings and "degrees_east" in array.notes


@pytest.mark.parametrize("kind", NETCDF)
def test_netcdf_missing_samples(tmp_path, kind):
    path, values = tmp_path / "model.nc", model((4, 5))
    gaps = values > 1900
    marked = np.where(gaps, -999, values).astype("i2")
    for stored, attributes in ((marked, {"fill": -999}), (marked, {"missing_value": np.int16(-999)}),
                               (np.ma.array(values.astype("f4"), mask=gaps), {})):
        save_netcdf(path, stored, kind, scale_factor=2.0, **attributes)
        assert_array_equal(read(path).values, np.where(gaps, np.nan, 2 * values))


def test_info_goes_on_to_the_one_array_that_is_no_coordinate(helmholtz):
    save_netcdf(helmholtz.folder / "a.nc", model((3, 2)), axes={"z": ([0, 4, 8], "m"), "x": ([5, 7], "m")})
    printed = helmholtz.run("-info a.nc").stdout
    assert "spacing 4 m, 2 m" in printed and "axes    z, x" in printed


def test_vectors_beside_an_array_name_its_axes(tmp_path):
    scipy.io.savemat(tmp_path / "model.mat", {"vp": model((3, 5)), "x": np.arange(5.0), "z": np.arange(3.0)})
    assert read(tmp_path / "model.mat").axes == "z x"


def section(path, fields, stanzas=b"", extra=b"", trailer=b"", samples=None):
    """Twenty traces of 100 samples, with the binary header's `fields` set by their first byte."""
    save_segy(path, model((20, 100)), 5, step=10, interval=10000)
    stored = bytearray(path.read_bytes())
    for byte, (form, value) in fields.items():
        struct.pack_into(">" + form, stored, byte - 1, value)
    traces = [stored[at:at + 240] + extra + (samples or bytes)(stored[at + 240:at + 640])
              for at in range(3600, len(stored), 640)]
    path.write_bytes(stored[:3600] + stanzas + b"".join(traces) + trailer)
    return path


def three_bytes(floats):
    return b"".join(int(value).to_bytes(3, "big") for value in np.frombuffer(floats, ">f4"))


END = "((SEG: EndText))".ljust(3200)
TWO = {3501: ("B", 2)}


@pytest.mark.parametrize("fields, parts", [
    ({3501: ("B", 1), 3505: ("h", -1)}, {"stanzas": (3200 * " " + END).encode("cp500")}),
    ({**TWO, 3505: ("h", -1)}, {"stanzas": END.encode()}),
    ({**TWO, 3507: ("i", 2)}, {"extra": bytes(480)}),
    ({**TWO, 3502: ("B", 1), 3507: ("h", 1), 3509: ("h", 1)}, {"extra": bytes(240)}),
    ({**TWO, 3521: ("Q", 4240), 3529: ("i", 1)}, {"stanzas": bytes(640), "trailer": END.encode()}),
    ({**TWO, 3513: ("Q", 20), 3529: ("i", -1)}, {"trailer": END.encode()}),
    ({**TWO, 3217: ("h", 1), 3221: ("h", 7), 3269: ("i", 100), 3273: ("d", 1e4)}, {}),
    ({**TWO, 3225: ("h", 7)}, {"samples": three_bytes}),
])
def test_segy_revisions(tmp_path, fields, parts):
    array = read(section(tmp_path / "line.sgy", fields, **parts))
    assert_array_equal(array.values, model((20, 100)))
    assert array.spacing == [10, 10]


def test_segy_that_breaks_its_promises(tmp_path):
    assert "promises 21 traces" in refusal("read", section(tmp_path / "a.sgy", {**TWO, 3513: ("Q", 21)}))
    assert "no EndText" in refusal("read", section(tmp_path / "a.sgy", {**TWO, 3505: ("h", -1)}))


def test_segy_coordinates(tmp_path):
    save_segy(tmp_path / "cube.sgy", model(), interval=4000)
    with segyio.open(str(tmp_path / "cube.sgy"), "r+") as file:
        for number, (line, place) in enumerate(np.ndindex(5, 7)):
            file.header[number].update({segyio.su.scalco: 1, segyio.su.delrt: -200,
                                        segyio.su.cdpx: 500000 + 8 * line - 3 * place,
                                        segyio.su.cdpy: 6000000 + 6 * line + 4 * place})
    cube = read(tmp_path / "cube.sgy")
    assert_allclose(cube.affine, [[8, -3, 0, 500000], [6, 4, 0, 6000000], [0, 0, 4, -200]])
    assert cube.origin == []


def test_lists_of_points(tmp_path):
    values, path = model((5, 4)), tmp_path / "points.csv"
    x, z = np.mgrid[50:300:50, 10:90:20]
    rows = np.random.default_rng(2).permutation(np.c_[x.ravel(), z.ravel(), values.ravel()])
    np.save(tmp_path / "points.npy", rows)
    np.savetxt(tmp_path / "points.xyz", rows)
    np.savetxt(path, np.c_[rows[:, ::-1] / 1000, rows[:, 2]], "%g", ",",
               header="vp [km/s],Depth_km,X (km),rho")
    for name in ("points.npy", "points.xyz", "points.csv:rho"):
        array = read(tmp_path / name)
        assert_array_equal(array.values, values)
        assert_allclose([array.spacing, array.origin], [[50, 20], [50, 10]])
    assert read(f"{path}:vp").unit == "km/s"
    assert "columns vp, rho" in refusal("read", path)
    assert_array_equal(read(tmp_path / "points.npy", (20, 3)).values, rows)
    for titles in ("x,z,vp", ""):
        np.savetxt(path, rows[1:], "%g", ",", header=titles, comments="")
        assert "19 points" in refusal("read", path)
    np.savetxt(path, np.random.default_rng(2).random((40, 3)))
    assert "list of points" in read(path).warnings
    path.write_text("x, z, vp\n0,0,\n0,5,\n")
    assert "without values" in refusal("read", path)
    path.write_text("# speed by x and z\n1 2 3 4 5\n5 4 3 2 1\n")
    assert read(path).values.shape == (2, 5)
    path.write_text("depth,vp\n0,1500\n10,1600\n20,1700\n")
    assert_array_equal(read(path).values, [1500, 1600, 1700])
