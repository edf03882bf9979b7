"""Broken files get one message. The driver has 512 MiB, so a reader that believed a header would fail."""
import gzip
import struct
import zipfile

import h5py
import numpy as np
import pytest
from format_tools import FLAT, SAVERS, drive, model, refusal, saved


@pytest.mark.parametrize("name", SAVERS)
def test_truncated(tmp_path, name):
    path = saved(tmp_path, name, model())
    victim = tmp_path / {"pair.hdr": "pair.img", "model.rsf": "model.rsf@", "apart.nhdr": "apart.raw",
                         "apart.mhd": "apart.raw"}.get(name, name)
    whole = victim.read_bytes()
    for size in (0, 30, len(whole) * 2 // 3 + 1):
        victim.write_bytes(whole[:size])
        words = ("read", path, *(model().shape if name in FLAT else ()))
        if name.endswith((".txt", ".csv", "list.dat")) and drive(*words).returncode == 0:
            # Text has no length of its own, so only the shape gives it away.
            assert not drive(*words).stdout.startswith(b"shape 5 7 6")
        else:
            assert path.stem in refusal(*words)


@pytest.mark.parametrize("name", ["packed.npz", "v7.mat", "big.nii.gz", "gzip.nrrd", "zlib.mha"])
def test_a_flipped_bit_in_compressed_samples(tmp_path, name):
    path = saved(tmp_path, name, model((30, 40, 50)))
    damaged = bytearray(path.read_bytes())
    damaged[len(damaged) // 2] ^= 4
    path.write_bytes(damaged)
    assert "damaged" in refusal("read", path)


@pytest.mark.parametrize("name, honest, boastful", [
    ("c.npy", b"(5, 7, 6), }" + 9 * b" ", b"(5000, 7000, 6000), }"),
    ("one.nii", struct.pack("<3h", 5, 7, 6), struct.pack("<3h", 5000, 7000, 6000)),
    ("v6.mat", struct.pack("<3i", 5, 7, 6), struct.pack("<3i", 5000, 7000, 6000)),
    ("struct.mat", struct.pack("<3i", 5, 7, 6), struct.pack("<3i", 5, 7, 7)),
    ("model.rsf", b"n3=5", b"n3=500000000"),
    ("raw.nrrd", b"sizes: 5 7 6", b"sizes: 5000 7000 6000"),
    ("gzip.nrrd", b"sizes: 5 7 6", b"sizes: 5000 7000 6000"),
    ("zlib.mha", b"= 5 7 6", b"= 5000 7000 6000"),
    ("classic.nc", b"a\0\0\0\0\0\0\5", b"a\0\0\0\1\0\0\5"),
    ("frames.dcm", b"US\2\0\7\0", b"US\2\0\xff\xff"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_header_promises_more(tmp_path, name, honest, boastful):
    path = saved(tmp_path, name, model())
    contents = path.read_bytes().replace(honest, boastful)
    path.write_bytes(contents)
    assert "promises" in refusal("read", path)
    if name == "one.nii":
        path.write_bytes(gzip.compress(contents))
        assert "promises" in refusal("read", path)
    if name == "c.npy":
        with zipfile.ZipFile(tmp_path / "a.npz", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("speed.npy", contents)
        assert "promises" in refusal("read", tmp_path / "a.npz")


def test_limits(tmp_path):
    with h5py.File(tmp_path / "huge.h5", "w") as file:
        file.create_dataset("unwritten", (5000, 5000, 5000), "f4", chunks=True)
        file.create_dataset("endless", (1 << 20, 1 << 20, 2), "f4", chunks=True, fillvalue=1500)
    assert "none was written" in refusal("read", tmp_path / "huge.h5:unwritten")
    assert "2^40" in refusal("read", tmp_path / "huge.h5:endless")
    (tmp_path / "line.txt").write_bytes(b"1 " * (9 << 20))
    assert "16 MiB" in refusal("read", tmp_path / "line.txt")
    with open(tmp_path / "table.csv", "wb") as file:
        file.truncate(1 << 32)
    assert "64 MiB" in refusal("table", tmp_path / "table.csv")


def test_what_is_no_model(tmp_path):
    assert "No such file" in refusal("read", tmp_path / "missing.h5:speed")
    assert "folder" in refusal("read", tmp_path)
    for values, cause in ((np.array(["a"]), "text"), (np.zeros((0, 3)), "no samples"),
                          (model((2,) * 4), "4 axes")):
        assert cause in refusal("read", saved(tmp_path, "c.npy", values))
    cube = saved(tmp_path, "ibm.sgy", model())
    cube.write_bytes(cube.read_bytes()[:-(240 + 4 * 6)])
    assert "no regular cube" in refusal("read", cube)


@pytest.mark.parametrize("name, contents, cure", [
    ("scan.tif", b"II*\0" + bytes(40), "3D Slicer"),
    ("scan.mgz", gzip.compress(bytes(40)), "mri_convert"),
    ("scan.mnc", b"\x89HDF\r\n" + bytes(40), "mnc2nii"),
    ("model.vtk", b"# vtk DataFile Version 3.0\nASCII\n1 2 3\n4 5 6\n", "ParaView"),
    ("model.bin", b"\xfd7zXZ" + bytes(40), "unxz"),
    ("model.hdf", b"\x0e\x03\x13\x01" + bytes(40), "h4toh5"),
    ("model.sgy", b"version https://git-lfs.github.com/spec/v1\nsize 12\n", "git lfs pull"),
])
def test_other_formats_are_named_with_a_converter(tmp_path, name, contents, cure):
    (tmp_path / name).write_bytes(contents)
    for shape in ((), (10, 10)):
        assert cure in refusal("read", tmp_path / name, *shape)


def test_fuzzed_files_are_read_or_refused(tmp_path):
    names = ["c.npy", "stored.npz", "v6.mat", "struct.mat", "one.nii", "bigtwo.nii", "two.nii.gz",
             "model.rsf", "raw.nrrd", "gzip.nrrd", "local.mha", "classic.nc", "records.nc", "frames.dcm",
             "ibm.sgy", "big.su", "grid.txt", "grid.csv"]
    paths = [saved(tmp_path, name, model((2, 2, 3))) for name in names]
    for encoding in ("utf-8", "utf-16"):
        paths.append(tmp_path / f"{encoding}.table")
        paths[-1].write_text('Title\n"name";x (mm);y;phase_deg\n"a ""b""";1,5;2mm;90\nc;-1.000,5;4;\n',
                             encoding)
    run = drive("fuzz", 700, *paths)
    assert (run.returncode, run.stderr) == (0, b"")
    counts = np.loadtxt(run.stdout.splitlines())
    assert counts.shape == (len(paths), 2) and counts.min() > 0
