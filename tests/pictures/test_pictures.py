"""What the driver draws appears where it belongs."""
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("pictures")
    subprocess.run([Path(os.environ["PSEUDODIFF_BUILD"]) / "tests" / "pictures_driver"], cwd=path, check=True)
    return path


def pixels_of(path):
    return np.asarray(Image.open(path).convert("RGB")).astype(int)


def plots_in(path, measure=lambda pixels: pixels.sum(axis=2)):
    """The large dark areas in reading order, without their frames. The usual measure is lightness."""
    pixels = pixels_of(path)
    light = pixels.sum(axis=2)
    areas = ndimage.find_objects(ndimage.label(ndimage.binary_opening(light < 720, np.ones((7, 7))))[0])
    return [measure(pixels[area])[2:-2, 2:-2]
            for area in sorted(areas, key=lambda area: (area[0].start // 20, area[1].start))
            if min(light[area].shape) > 200]


def brightest(plot):
    """In shares of the width from the left, and of the height from the bottom."""
    rows, columns = np.nonzero(ndimage.minimum_filter(plot, 9) > 480)
    return columns.mean() / plot.shape[1], 1 - rows.mean() / plot.shape[0]


X, Y, Z = 180.5 / 241, 110.5 / 141, 30.5 / 101


def test_the_focus_and_the_outline_are_in_place_and_to_scale(folder):
    plot, = plots_in(folder / "amplitude.png")
    assert plot.shape[1] / plot.shape[0] == pytest.approx(241 / 141, rel=0.01)
    assert brightest(plot) == pytest.approx((X, Y), abs=0.004)
    lines = np.nonzero(plot[-50] > 200)[0] / plot.shape[1]
    assert (lines.min(), lines.max()) == pytest.approx((61 / 241, 72 / 241), abs=0.004)


def test_depth_points_down(folder):
    assert brightest(plots_in(folder / "downwards.png")[0]) == pytest.approx((X, 1 - Y), abs=0.004)


def test_three_planes(folder):
    spots = [brightest(plot) for plot in plots_in(folder / "planes.png")]
    assert np.array(spots) == pytest.approx(np.array([(X, Y), (X, Z), (Y, Z)]), abs=0.01)


@pytest.mark.parametrize("colour, x, y, z", [((51, 242, 89), 20.5 / 241, 30.5 / 141, 50.5 / 101),
                                             ((25, 229, 255), 200.5 / 241, 70.5 / 141, 80.5 / 101)])
def test_a_source_and_a_receiver_are_marked_in_each_plane(folder, colour, x, y, z):
    plots = plots_in(folder / "marks.png", lambda pixels: abs(pixels - colour).sum(axis=2) < 20)
    spots = [(np.nonzero(plot)[1].mean() / plot.shape[1], 1 - np.nonzero(plot)[0].mean() / plot.shape[0])
             for plot in plots]
    assert np.array(spots) == pytest.approx(np.array([(x, y), (x, z), (y, z)]), abs=0.01)


def test_an_overlay_has_colour_only_at_the_focus(folder):
    plot, = plots_in(folder / "overlay.png", lambda pixels: pixels)
    rows, columns = np.nonzero(np.ptp(plot, axis=2) > 30)
    middle = columns.mean() / plot.shape[1], 1 - rows.mean() / plot.shape[0]
    assert middle == pytest.approx((X, Y), abs=0.004)
    water, bone = plot[-50, [20, plot.shape[1] * 66 // 241], 0]
    assert water < 60 and bone > 200


def test_decibels_show_more_of_the_beam(folder):
    linear, logarithmic = ((plots_in(folder / name)[0] > 450).sum() for name in ("amplitude.png", "log.png"))
    assert logarithmic > 2 * linear


def test_the_real_part_has_both_signs(folder):
    pixels = pixels_of(folder / "real.png")[:, :1650]
    redness = pixels[..., 0] - pixels[..., 2]
    crests, troughs = (ndimage.label(sign * redness > 40)[1] for sign in (1, -1))
    assert crests > 5 and abs(crests - troughs) <= 1


def test_curves(folder):
    def rows_and_columns(name, colour):
        return np.nonzero(abs(pixels_of(folder / name) - colour).sum(axis=2) < 12)

    rows, columns = rows_and_columns("curve.png", (0, 102, 178))
    assert (columns[rows == rows.min()].mean() - columns.min()) / np.ptp(columns) == pytest.approx(X,
                                                                                                   abs=0.01)
    fast, slow = (rows_and_columns("convergence.png", colour)[0] for colour in ((0, 115, 178), (214, 94, 0)))
    assert np.ptp(fast) / np.ptp(slow) == pytest.approx(3, rel=0.03)


def test_text_is_drawn(folder):
    title = pixels_of(folder / "amplitude.png")[:100].sum(axis=2) < 300
    assert ndimage.label(title)[1] == len("Beam")


def test_other_formats_and_empty_data(folder):
    assert (folder / "amplitude.pdf").read_bytes().rstrip().endswith(b"%%EOF")
    assert ElementTree.parse(folder / "amplitude.svg").getroot().tag.endswith("svg")
    assert all(pixels_of(folder / name).std() > 0 for name in ("zero.png", "no_history.png"))
