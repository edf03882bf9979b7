"""Saves a scan as NRRD, MetaImage and DICOM. Affines are NIfTI's: from indices to millimetres in RAS."""
import bz2
import gzip
import zlib

import numpy as np
from pydicom.dataset import Dataset, FileMetaDataset
from pydicom.uid import CTImageStorage, ExplicitVRLittleEndian


def oblique_affine(steps=(0.5, 0.75, 1.25), tilt=0.0, origin=(21, -34, 55)):
    """Mirrored, turned about two axes, and sheared by a gantry's `tilt` in degrees."""
    def turn(angle, axis):
        cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        return np.roll([[1, 0, 0], [0, cosine, -sine], [0, sine, cosine]], (axis, axis), (0, 1))

    axes = np.diag([-1.0, -1, 1])
    axes[:, 2] = turn(tilt, 0)[:, 2]
    return np.block([[turn(12, 0) @ turn(-17, 2) @ axes * steps, np.c_[list(origin)]], [0, 0, 0, 1]])


def lps_columns(affine, axes):
    """The steps, and then the origin."""
    columns = (np.diag([-1, -1, 1]) @ (np.eye(4) if affine is None else affine)[:3]).T
    return columns[[*range(axes), 3]]


def words(numbers, separator=" "):
    return separator.join(f"{number:.12g}" for number in np.ravel(numbers))


def save_nrrd(path, values, affine=None, encoding="raw"):
    *steps, origin = (f"({words(column, ',')})" for column in lps_columns(affine, values.ndim))
    kind = {"f8": "double", "f4": "float", "i2": "short"}[values.dtype.str[1:]]
    header = (f"NRRD0004\n# a scan\ntype: {kind}\ndimension: {values.ndim}\nspace: left-posterior-superior\n"
              f"sizes: {words(values.shape)}\nspace directions: {' '.join(steps)}\nspace origin: {origin}\n"
              f"endian: {'big' if values.dtype.str[0] == '>' else 'little'}\nencoding: {encoding}\n")
    pack = {"raw": bytes, "gzip": gzip.compress, "bzip2": bz2.compress,
            "ascii": lambda _: words(values.T).encode()}[encoding]
    samples = pack(values.tobytes("F"))
    if path.suffix == ".nhdr":
        path.with_suffix(".raw").write_bytes(b"a line\nxyz" + samples)
        path.write_text(f"{header}line skip: 1\nbyte skip: 3\ndata file: {path.stem}.raw\n")
    else:
        path.write_bytes(header.encode() + b"\n" + samples)


def save_metaimage(path, values, affine=None, compressed=False):
    columns = lps_columns(affine, values.ndim)[:, :values.ndim]
    spacing = np.linalg.norm(columns[:-1], axis=1)
    kind = {"f8": "DOUBLE", "i2": "SHORT"}[values.dtype.str[1:]]
    header = (f"ObjectType = Image\nNDims = {values.ndim}\nBinaryData = True\nCompressedData = {compressed}\n"
              f"BinaryDataByteOrderMSB = {values.dtype.str[0] == '>'}\nOffset = {words(columns[-1])}\n"
              f"TransformMatrix = {words(columns[:-1] / spacing[:, None])}\n"
              f"ElementSpacing = {words(spacing)}\nDimSize = {words(values.shape)}\n"
              f"ElementType = MET_{kind}\nElementDataFile = ")
    samples = (zlib.compress if compressed else bytes)(values.tobytes("F"))
    if path.suffix == ".mhd":
        path.with_suffix(".raw").write_bytes(samples)
        path.write_text(f"{header}{path.stem}.raw\n")
    else:
        path.write_bytes(f"{header}LOCAL\n".encode() + samples)


def dataset(**attributes):
    made = Dataset()
    for name, value in attributes.items():
        setattr(made, name, [f"{part:.9g}" for part in value] if isinstance(value, np.ndarray) else value)
    return made


def write_dicom(path, stored, **attributes):
    image = dataset(**{
        "SOPClassUID": CTImageStorage, "SOPInstanceUID": "1.2.3", "SeriesInstanceUID": "1.2.4",
        "SeriesNumber": 2, "Modality": "CT", "Columns": stored.shape[0], "Rows": stored.shape[1],
        "SamplesPerPixel": 1, "PhotometricInterpretation": "MONOCHROME2", "BitsAllocated": 16,
        "BitsStored": 16, "HighBit": 15, "PixelRepresentation": 0,
        "PixelData": stored.astype("<i2").tobytes("F"), **attributes})
    image.file_meta = FileMetaDataset()
    image.file_meta.TransferSyntaxUID = ExplicitVRLittleEndian
    image.is_little_endian, image.is_implicit_VR = True, False
    image.save_as(path, write_like_original=False)


def dicom_geometry(affine):
    """The attributes that all slices share, and a function that gives a slice's position."""
    along, down, onward, origin = lps_columns(affine, 3)
    width, height = np.linalg.norm(along), np.linalg.norm(down)
    return ({"ImageOrientationPatient": np.r_[along / width, down / height]},
            {"PixelSpacing": np.array([height, width])}, lambda number: origin + number * onward)


def save_dicom_series(folder, values, affine=None, **attributes):
    """Neither the files' names nor their numbers follow the slices, and each has its own intercept."""
    folder.mkdir(parents=True)
    orientation, spacing, position = dicom_geometry(affine)
    for name, number in enumerate(np.random.default_rng(1).permutation(values.shape[2])):
        write_dicom(folder / f"IM{name}", values[:, :, number] + 1024 + number, InstanceNumber=name,
                    ImagePositionPatient=position(number), RescaleSlope=1, RescaleIntercept=-1024 - number,
                    SliceThickness=5, **orientation, **spacing, **attributes)


def save_dicom_frames(path, values, affine=None):
    """An enhanced file, which holds all slices."""
    values = np.atleast_3d(values)
    orientation, spacing, position = dicom_geometry(affine)
    shared = dataset(PlaneOrientationSequence=[dataset(**orientation)],
                     PixelMeasuresSequence=[dataset(**spacing)],
                     PixelValueTransformationSequence=[dataset(RescaleSlope=0.5, RescaleIntercept=-1024)])
    frames = [dataset(PlanePositionSequence=[dataset(ImagePositionPatient=position(number))])
              for number in range(values.shape[2])]
    write_dicom(path, 2 * (values + 1024), NumberOfFrames=len(frames),
                SharedFunctionalGroupsSequence=[shared], PerFrameFunctionalGroupsSequence=frames)
