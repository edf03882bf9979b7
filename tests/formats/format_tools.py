"""Runs the driver, and saves arrays with each format's own Python library."""
import os
import resource
import subprocess
from pathlib import Path
from types import SimpleNamespace

import h5py
import netCDF4
import nibabel
import numpy as np
import scipy.io
import segyio
from scan_tools import save_dicom_frames, save_metaimage, save_nrrd

BUILD = Path(os.environ["PSEUDODIFF_BUILD"])


def cap_memory():
    # The address sanitizer reserves terabytes as it starts.
    if "ASAN_OPTIONS" not in os.environ:
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 29, 1 << 29))


def drive(*words, ranks=None):
    launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks else []
    return subprocess.run([*launcher, BUILD / "tests" / "formats_driver", *map(str, words)],
                          capture_output=True, timeout=120, preexec_fn=None if ranks else cap_memory)


def output_of(*words, ranks=None):
    run = drive(*words, ranks=ranks)
    assert run.returncode == 0, run.stderr
    return run.stdout


def refusal(*words):
    """The one line with which the driver refuses."""
    run = drive(*words)
    assert run.returncode == 2, run.stderr
    assert run.stderr.count(b"\n") == 1, run.stderr
    return run.stderr.decode(errors="replace")


def read(name, shape=()):
    """The driver also checks random boxes against the whole array."""
    head, samples = output_of("read", name, *shape).split(b"\n\n", 1)
    array = SimpleNamespace(**dict(line.partition(" ")[::2] for line in head.decode().split("\n")))
    array.spacing, array.origin = ([float(word) for word in text.split()]
                                   for text in (array.spacing, array.origin))
    array.affine = np.array(array.affine.split(), float).reshape(-1, 3).T
    array.values = np.frombuffer(samples, complex).reshape([int(word) for word in array.shape.split()])
    return array


def model(shape=(5, 7, 6)):
    """Whole speeds, which every sample type of two bytes or more holds exactly."""
    return np.random.default_rng(3).integers(1500, 2040, shape).astype(float)


def save_hdf5(path, values, **options):
    with h5py.File(path, "w") as file:
        file.create_dataset("model/speed", data=values, **options)


def save_matlab73(path, values):
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset("speed", data=values.T,
                            compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def save_nifti(path, values, kind=nibabel.Nifti1Image, endianness="<"):
    image = kind(values, np.eye(4), kind.header_class(endianness=endianness), dtype=values.dtype)
    image.header.set_xyzt_units("mm")
    nibabel.save(image, path)


def save_rsf(path, values, more=""):
    values.astype("<f4").tofile(f"{path}@")
    lengths = " ".join(f"n{axis + 1}={length}" for axis, length in enumerate(values.shape[::-1]))
    path.write_text(f'sfspike\trsf/model:\tuser@host\n\tn1=3 data_format="native_float" in="{path}@"\n\n'
                    f"sfput\n\t{lengths} esize=4 {more}\n")


def save_segy(path, values, code=1, endian="big", step=0, interval=0):
    spec = segyio.spec()
    traces = values.reshape(-1, values.shape[-1])
    spec.format, spec.endian = code, endian
    spec.samples, spec.tracecount = range(values.shape[-1]), len(traces)
    with segyio.create(str(path), spec) as file:
        file.bin.update(hdt=interval)
        for number, trace in enumerate(traces):
            line, place = divmod(number, values.shape[-2])
            file.header[number] = {segyio.su.iline: 10 + line, segyio.su.xline: 20 + place,
                                   segyio.su.scalco: -100,
                                   segyio.su.cdpx: 200 * step * line, segyio.su.cdpy: 100 * step * place}
            file.trace[number] = trace.astype(file.dtype)


def save_su(path, values, order="<", axes=(0, 0, 0, 0)):
    traces = np.zeros(values.size // values.shape[-1], [("", "V114"), ("ns", order + "u2"), ("", "V64"),
                      ("axes", order + "f4", 4), ("", "V44"), ("samples", order + "f4", values.shape[-1])])
    traces["ns"], traces["axes"], traces["samples"] = values.shape[-1], axes, values.reshape(len(traces), -1)
    traces.tofile(path)


def save_netcdf(path, values, kind="NETCDF3_CLASSIC", axes=None, records=False, **attributes):
    """`axes` maps each dimension's name to its coordinates and their unit, or to None."""
    axes = axes or dict.fromkeys("abc"[:values.ndim])
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.title = "a model"
        for number, (name, axis) in enumerate(axes.items()):
            file.createDimension(name, None if records and number == 0 else values.shape[number])
            if axis:
                file.createVariable(name, "f8", name)[:] = axis[0]
                file[name].units = axis[1]
        speed = file.createVariable("vp", values.dtype, tuple(axes), fill_value=attributes.pop("fill", None))
        speed[:] = values
        speed.setncatts(attributes)


# Formats that keep an array's shape, in two and in three dimensions.
SHAPED = {
    "c.npy": np.save,
    "fortran.npy": lambda path, values: np.save(path, np.asfortranarray(values.astype(">f4"))),
    "stored.npz": lambda path, values: np.savez(path, speed=values, frequency=5.0),
    "packed.npz": lambda path, values: np.savez_compressed(path, np.asfortranarray(values)),
    "plain.h5": save_hdf5,
    "chunks.hdf5": lambda path, values: save_hdf5(path, values.astype(">i2"), compression="gzip"),
    "v6.mat": lambda path, values: scipy.io.savemat(path, {"note": "text", "speed": values}),
    "v7.mat": lambda path, values: scipy.io.savemat(path, {"c": values.astype("i2"), "f": 5},
                                                    do_compression=True),
    "struct.mat": lambda path, values: scipy.io.savemat(path, {"medium": {"c": values}}),
    "struct7.mat": lambda path, values: scipy.io.savemat(path, {"medium": {"c": values}},
                                                         do_compression=True),
    "v73.mat": save_matlab73,
    "one.nii": save_nifti,
    "big.nii.gz": lambda path, values: save_nifti(path, values.astype("i2"), endianness=">"),
    "two.nii.gz": lambda path, values: save_nifti(path, values.astype("f4"), nibabel.Nifti2Image),
    "bigtwo.nii": lambda path, values: save_nifti(path, values, nibabel.Nifti2Image, ">"),
    "pair.hdr": lambda path, values: save_nifti(path, values, nibabel.Nifti1Pair),
    "raw.nrrd": save_nrrd,
    "gzip.nrrd": lambda path, values: save_nrrd(path, values.astype(">i2"), encoding="gzip"),
    "bzip.nrrd": lambda path, values: save_nrrd(path, values.astype("f4"), encoding="bzip2"),
    "ascii.nrrd": lambda path, values: save_nrrd(path, values, encoding="ascii"),
    "apart.nhdr": save_nrrd,
    "local.mha": save_metaimage,
    "zlib.mha": lambda path, values: save_metaimage(path, values.astype(">i2"), compressed=True),
    "apart.mhd": save_metaimage,
    "frames.dcm": save_dicom_frames,
    "classic.nc": save_netcdf,
    "records.nc": lambda path, values: save_netcdf(path, values.astype("i2"), "NETCDF3_64BIT_OFFSET",
                                                   records=True),
    "cdf5.grd": lambda path, values: save_netcdf(path, values, "NETCDF3_64BIT_DATA"),
    "four.nc": lambda path, values: save_netcdf(path, values, "NETCDF4"),
    "model.rsf": save_rsf,
    "ibm.sgy": save_segy,
    "little_ibm.sgy": lambda path, values: save_segy(path, values, 1, "little"),
    "little.segy": lambda path, values: save_segy(path, values, 5, "little"),
    "int32.SGY": lambda path, values: save_segy(path, values, 2),
    "int16.sgy": lambda path, values: save_segy(path, values, 3),
}
# Formats that need -shape, at least in three dimensions.
FLAT = {
    "single.bin": lambda path, values: values.astype("<f4").tofile(path),
    "big.raw": lambda path, values: values.astype(">f4").tofile(path),
    "double.dat": lambda path, values: values.tofile(path),
    "little.su": save_su,
    "big.su": lambda path, values: save_su(path, values, ">"),
    "grid.txt": lambda path, values: np.savetxt(path, values.reshape(-1, values.shape[-1])),
    "grid.csv": lambda path, values: np.savetxt(path, values.reshape(len(values), -1), "%g", ","),
    "list.dat": lambda path, values: np.savetxt(path, values.ravel()),
}
SAVERS = {**SHAPED, **FLAT}


def saved(folder, name, values):
    SAVERS[name](folder / name, values)
    return folder / name
