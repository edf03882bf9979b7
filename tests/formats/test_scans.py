"""Scans come back with their values, and lie where their headers put them."""
import shutil
import subprocess

import nibabel
import numpy as np
import pydicom
import pytest
from format_tools import model, output_of, read, refusal
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scan_tools import (oblique_affine, save_dicom_frames, save_dicom_series, save_metaimage, save_nrrd,
                        write_dicom)


def save_scan(path, values, affine):
    nibabel.save(nibabel.Nifti1Image(values, affine), path)


SCANS = {"scan.nii": save_scan, "scan.nrrd": save_nrrd, "scan.mha": save_metaimage,
         "scan.dcm": save_dicom_frames, "series": save_dicom_series}


@pytest.mark.parametrize("tilt", [0, 20])
@pytest.mark.parametrize("name", SCANS)
def test_frames_are_read_and_reach_a_nifti_output(tmp_path, name, tilt):
    values, affine = model() - 1800, oblique_affine(tilt=tilt)
    SCANS[name](tmp_path / name, values, affine)
    scan = read(tmp_path / name)
    assert_array_equal(scan.values, values)
    assert_allclose(scan.spacing, [0.5e-3, 0.75e-3, 1.25e-3], rtol=1e-6)
    assert_allclose(1e3 * scan.affine, affine[:3], atol=1e-5)
    assert scan.origin == []
    if name == "series":
        output_of("write", tmp_path / name, tmp_path / "field.nii")
        header = nibabel.load(tmp_path / "field.nii").header
        assert_allclose(header.get_sform(), affine, atol=1e-5)
        assert header["qform_code"] == 0 if tilt else np.allclose(header.get_qform(), affine, atol=1e-5)


def test_the_qform_serves_without_an_sform(tmp_path):
    affine = oblique_affine() @ np.diag([1, 1, -1, 1])
    image = nibabel.Nifti1Image(model(), None)
    image.set_qform(affine, 1)
    nibabel.save(image, tmp_path / "scan.nii")
    assert_allclose(1e3 * read(tmp_path / "scan.nii").affine, affine[:3], atol=1e-5)
    image.set_sform(np.eye(4), 4)
    nibabel.save(image, tmp_path / "scan.nii")
    scan = read(tmp_path / "scan.nii")
    assert_allclose(1e3 * scan.affine, np.eye(4)[:3])
    assert "qform differ" in scan.notes


@pytest.mark.parametrize("command", ["dcmcjpeg", "dcmcjpls", "dcmcrle", "dcmconv +ti -F", "dcmconv +tb",
                                     "dcmconv +td"])
def test_dicom_in_other_encodings(tmp_path, command):
    save_dicom_frames(tmp_path / "plain.dcm", model((21, 17, 3)))
    subprocess.run([*command.split(), "plain.dcm", "other.dcm"], cwd=tmp_path, check=True)
    assert_array_equal(read(tmp_path / "other.dcm").values, model((21, 17, 3)))


def test_dicom_bits_and_padding(tmp_path):
    # Twelve bits with a sign, an overlay in the top bit, and padding that would pass for bone.
    stored = np.array([[5, 0xfff, 0x8000 - 0x10000 + 7], [2047, 0x800, 0]])
    write_dicom(tmp_path / "slice", stored, BitsStored=12, HighBit=11, PixelRepresentation=1)
    image = pydicom.dcmread(tmp_path / "slice")
    image.add_new("PixelPaddingValue", "SS", 2047)
    image.save_as(tmp_path / "slice")
    scan = read(tmp_path / "slice")
    assert_array_equal(scan.values, [[5, -1, 7], [-1000, -2048, 0]])
    assert (scan.unit, scan.spacing) == ("HU", [])


def test_dicom_as_jpeg_2000(tmp_path):
    save_dicom_frames(tmp_path / "scan", model((40, 33, 3)))
    image, streams = pydicom.dcmread(tmp_path / "scan"), []
    for frame in image.pixel_array:
        Image.fromarray(frame).save(tmp_path / "frame.j2k")
        streams.append((tmp_path / "frame.j2k").read_bytes())

    def saved_as(syntax, frames):
        image.file_meta.TransferSyntaxUID = syntax
        image.PixelData = pydicom.encaps.encapsulate(frames, fragments_per_frame=2)
        image["PixelData"].is_undefined_length = True
        image.save_as(tmp_path / "scan")
        return tmp_path / "scan"

    assert_array_equal(read(saved_as(pydicom.uid.JPEG2000Lossless, streams)).values, model((40, 33, 3)))
    for frames in (streams[:2], [stream[:-200] for stream in streams]):
        assert "do not unpack" in refusal("read", saved_as(pydicom.uid.JPEG2000Lossless, frames))
    assert "gdcmconv" in refusal("read", saved_as(pydicom.uid.MPEG2MPML, streams))


def test_dicom_folders(tmp_path):
    save_dicom_series(tmp_path / "soft", model())
    save_dicom_series(tmp_path / "bone", model() + 1, SeriesInstanceUID="1.2.5", SeriesNumber=3)
    (tmp_path / "README.txt").write_text("A study")
    assert "2 (5 x 7 x 6), 3 (5 x 7 x 6)" in refusal("read", tmp_path)
    assert_array_equal(read(f"{tmp_path}:3").values, model() + 1)
    slices = sorted((tmp_path / "soft").iterdir(), key=lambda path: pydicom.dcmread(path).RescaleIntercept)
    shutil.copy(slices[2], tmp_path / "soft" / "copy")
    assert "same place" in refusal("read", tmp_path / "soft")
    slices[2].write_bytes(slices[2].read_bytes()[:-9])
    assert f"{slices[2].name} is truncated" in refusal("read", tmp_path / "soft")
    for path in (slices[2], tmp_path / "soft" / "copy"):
        path.unlink()
    assert "are 2 mm apart, and others 1 mm" in refusal("read", tmp_path / "soft")
    write_dicom(tmp_path / "bone" / "scout", model((8, 8)), SeriesInstanceUID="1.2.5")
    assert "localizer" in refusal("read", tmp_path / "bone")


def test_nrrd_units_kinds_and_slices(tmp_path):
    def header(lines):
        (tmp_path / "a.nhdr").write_text(
            f"NRRD0005\ntype: uchar\ndimension: 2\nsizes: 3 2\nencoding: raw \n{lines}", "utf-8-sig")
        return tmp_path / "a.nhdr"

    (tmp_path / "0.raw").write_bytes(b"\1\2\3")
    (tmp_path / "1.raw").write_bytes(b"\4\5\6")
    array = read(header('spacings: 20 0.01\nunits: "m" "km"\ndata file: %d.raw 0 1 1\n'))
    assert_array_equal(array.values, [[1, 4], [2, 5], [3, 6]])
    assert (array.spacing, array.notes) == ([20, 10], "")
    assert "several numbers" in refusal("read", header("kinds: RGB-color domain\ndata file: %d.raw 0 1 1\n"))
    assert "gone.raw" in refusal("read", header("data file: gone.raw\n"))


def test_metaimage_headers_and_their_samples(tmp_path):
    save_metaimage(tmp_path / "scan.mhd", model())
    assert "scan.mhd" in refusal("read", tmp_path / "scan.raw")
    (tmp_path / "scan.raw").write_bytes(bytes(100) + (tmp_path / "scan.raw").read_bytes())
    assert "100 bytes more" in read(tmp_path / "scan.mhd").warnings
    text = (tmp_path / "scan.mhd").read_text().replace("scan.raw", r"C:\scans\scan.raw")
    for skipped in (100, -1):
        (tmp_path / "scan.mhd").write_text(f"HeaderSize = {skipped}\n{text}", "utf-16")
        assert_array_equal(read(tmp_path / "scan.mhd").values, model())
