"""Arrays in, the program's fields out."""
import json
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.special import hankel1

import pseudodiff
from pseudodiff import Bowl, Piston, Point, Rectangle, Simulation

RANDOM = np.random.default_rng(0)
SPEED = RANDOM.integers(1500, 1900, (31, 23)).astype(float)
DENSITY = RANDOM.uniform(1000, 1500, SPEED.shape)
SMALL = {"spacing": 10, "frequency": 20, "ksp_rtol": 1e-8}
SOURCE = Point((101, 52))


def difference(field, reference):
    return np.linalg.norm(field - reference) / np.linalg.norm(reference)


def test_field_recordings_and_report_are_the_programs(helmholtz):
    helmholtz.save(c=SPEED, rho=DENSITY)
    helmholtz.write("r.csv", "x,y\n33,44\n250,100\n")
    helmholtz.write("s.csv",
                    "kind,x,y,focus_x,focus_y,normal_x,normal_y,aperture,width,amplitude,phase,delay\n"
                    "point,101,52,,,,,,,2,1.5707963267948966,0.01\nbowl,20,110,150,110,,,80,,1e-6,,\n"
                    "piston,200,30,,,0,1,40,,2e-6,,\nrectangle,250,150,,,-1,0,,30,1e-6,,\n")
    field, report = helmholtz.solve("-speed c.npy -density rho.npy -quality 50 -spacing 10 -frequency 20 "
                                    "-ksp_rtol 1e-8 -boundary_y_low free -sources s.csv -receivers r.csv "
                                    "-receiver_output r.npy")
    simulation = Simulation(speed=SPEED, density=DENSITY, quality=50, boundary_y_low="free", **SMALL)
    result = simulation.solve([Point((101, 52), 2j, delay=0.01), Bowl((20, 110), (150, 110), 80, 1e-6),
                               Piston((200, 30), (0, 1), 40, 2e-6),
                               Rectangle((250, 150), (-1, 0), 30, None, 1e-6)],
                              receivers=[(33, 44), (250, 100)])
    assert difference(result.pressure, field) < 1e-7
    assert difference(result.recordings, np.load(helmholtz.folder / "r.npy")[0, 0]) < 1e-7
    assert set(result.report) == set(report)
    assert result.report["peak_pressure"] == pytest.approx(report["peak_pressure"])


def test_many_shots_and_frequencies_match_the_exact_field():
    receivers = {"x": [280, 20], "y": 200}
    results = Simulation(speed="1.5km/s", shape=(31, 23), spacing=10, frequency=[20, 30], receivers=receivers
                         ).solve_many({"west": Point((50, 60)), "east": [Point((200, 40), 3)]})
    distances = np.hypot(np.array([280, 20]) - [[50], [200]], [[140], [160]])
    exact = 0.25j * hankel1(0, 2 * np.pi * results.frequencies[:, None, None] / 1500 * distances) * [[1], [3]]
    assert difference(results.recordings, exact) < 0.01
    assert results.pressure.shape == (2, 2, 31, 23) and results[1, 0].report["frequency"] == 30
    assert [result.shot for result in results] == ["west", "east"] * 2


def test_arrays_of_any_order_and_type_give_one_field(tmp_path):
    np.save(tmp_path / "c.npy", SPEED)
    simulation = Simulation(speed=SPEED, **SMALL)
    expected = simulation.solve(SOURCE).pressure
    for speed in (np.asfortranarray(SPEED), SPEED.astype(">i2"), SPEED.astype(np.float16), SPEED.tolist(),
                  np.repeat(SPEED[::-1], 2, axis=1)[::-1, ::2], SPEED.astype(np.longdouble),
                  tmp_path / "c.npy"):
        simulation.update(speed=speed)
        assert np.array_equal(simulation.solve(SOURCE).pressure, expected)


def test_set_up_is_kept_and_a_new_medium_keeps_the_grid(capfd):
    speed = SPEED.copy()
    simulation = Simulation(speed=speed, **SMALL)
    speed[:] = 0  # It was copied.
    first = simulation.solve(SOURCE)
    simulation.update(speed=1.3 * SPEED, density=DENSITY)
    second = simulation.solve(SOURCE)
    afresh = Simulation(speed=1.3 * SPEED, density=DENSITY, ppw=7.8, **SMALL).solve(SOURCE)
    assert second.report["grid_spacing"] == first.report["grid_spacing"]
    assert difference(second.pressure, afresh.pressure) < 0.01
    simulation.update(speed=SPEED, density=None)
    assert difference(simulation.solve(SOURCE).pressure, first.pressure) < 1e-7
    with pytest.warns(pseudodiff.InputWarning, match="much slower"):
        simulation.update(speed=0.8 * SPEED)
    assert capfd.readouterr() == ("", "")


def test_masks_tables_and_waves_take_python_values():
    bone = np.zeros((41, 21), bool)
    bone[20:25] = True
    common = {"spacing": "0.5mm", "frequency": "300kHz", "boundary_y": "periodic", "plane_wave": (1, 0)}
    by_mask = Simulation(masks={"cortical": bone}, **common).solve().pressure
    materials = {"label": [1], "name": ["cortical"]}
    by_label = Simulation(labels=bone, materials=materials, **common).solve().pressure
    assert difference(by_label, by_mask) < 1e-4 and 0.2 < abs(by_mask[-1, 0]) < 0.9


@pytest.mark.parametrize("options, message", [
    ({"speed": -SPEED}, "The speed is negative at 713 samples"),
    ({"speed": np.ma.masked_less(SPEED, 1510)}, "NaN"),
    ({"speed": SPEED + 0j}, "<speed> holds complex numbers"),
    ({"speed": "missing.npy"}, "missing.npy"),
    ({"speed": [["a"]]}, "Give an array of numbers"),
    ({"density": DENSITY.T}, "<speed> is 31 x 23 and <density> is 23 x 31, its transpose"),
    ({"frequncy": 3}, "Did you mean -frequency"),
    ({"ksp_type": "nonsense"}, "nonsense"),
    ({"ppw": 1e5}, "of memory"),
    ({"receivers": [(5, 1e4)]}, "outside the model"),
    ({"output": "a.npy"}, "save"),
    ({"comm": 3}, "mpi4py")])
def test_bad_input_raises_value_error(options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        Simulation(**{"speed": SPEED, **SMALL, **options})


def test_simulation_outlives_refusals_and_failures():
    simulation = Simulation(speed=SPEED, ksp_max_it=1, **SMALL)
    for call, message in [(simulation.solve, "no source"),
                          (lambda: simulation.solve(SOURCE, ppw=4), "update"),
                          (lambda: simulation.solve(Point((1e4, 0))), "outside the model"),
                          (lambda: simulation.update(speed=0 * SPEED), "zero"),
                          (lambda: simulation.solve({"shot": [1, 2], "x": 9, "y": 9}), "solve_many")]:
        with pytest.raises(ValueError, match=message):
            call()
    with pytest.raises(pseudodiff.NotConverged, match="did not converge"):
        simulation.solve(SOURCE)
    simulation.update(ksp_max_it=None)
    assert simulation.solve(SOURCE).report["relative_residual"] <= 1e-8


def test_warnings_come_once_and_from_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        Simulation(speed=SPEED, ppw=3, **SMALL).solve(SOURCE)
    assert [(each.category, each.filename) for each in caught] == [(pseudodiff.InputWarning, __file__)]


def test_results_are_saved_and_drawn(tmp_path, monkeypatch):
    import h5py
    from matplotlib.figure import Figure
    monkeypatch.chdir(tmp_path)
    results = Simulation(speed=SPEED, receivers=[(9, 9)], **SMALL).solve_many([SOURCE, Point((20, 20))])
    results[1].save("one.h5", Path("one.png"), "one.json", picture="log")
    results.save("{shot}.npy", "all.csv", setup_picture="map.png")
    assert {path.name for path in tmp_path.iterdir()} == {
        "one.h5", "one.png", "one.json", "0.npy", "1.npy", "all.csv", "map.png"}
    assert np.array_equal(h5py.File("one.h5")["pressure"], results[1].pressure)
    assert np.array_equal(np.load("0.npy"), results.pressure[0, 0])
    assert json.loads(Path("one.json").read_text())["shot"] == "1"
    with pytest.raises(ValueError, match="nowhere"):
        results.save("nowhere/a.npy")
    ax = results[0].plot("real", Figure().subplots())
    assert ax.get_xlim() == (-5, 305) and ax.get_ylim() == (225, -5)
    assert np.array_equal(ax.collections[0].get_array().ravel(), results[0].pressure.real.T.ravel())


def test_progress_is_one_line_that_goes_away(capsys):
    Simulation(speed=SPEED, progress=True, **SMALL).solve_many([SOURCE, SOURCE])
    assert re.fullmatch(r"(\rSolve \d of 2: iteration \d+, residual \S+ *)+\r +\r", capsys.readouterr().err)


def test_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    blocks = [code for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "torch" not in code]
    names = {}
    exec("".join(blocks), names)
    assert names["gradient"].speed.shape == names["result"].pressure.shape and Path("gather.sgy").exists()
