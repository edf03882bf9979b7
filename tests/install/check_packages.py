"""Slow checks, run by `make check-packages`: the program and the plugin work away from the checkout."""
import json
import shutil

from running import BUILD, ROOT, compile_host, output_of
from test_tutorials import TUTORIALS, iterations_of


def check_installation(prefix, folder):
    (folder / "speed.txt").write_text(("1500 " * 40 + "\n") * 30)
    output_of([prefix / "bin/helmholtz", "-speed", "speed.txt", "-spacing", 10, "-frequency", 20,
               "-source_point", "150,200", "-output", "field.png", "-report", "run.json"], 2, cwd=folder)
    assert json.loads((folder / "run.json").read_text())["converged"]
    assert (folder / "field.png").read_bytes().startswith(b"\x89PNG")
    host = compile_host(TUTORIALS / "ksp/ksp/tutorials/ex46.c", folder / "ex46")
    assert iterations_of(host, "", 2, prefix / "lib/libpseudodiff.so") == [1]
    assert str(ROOT) not in output_of(["ldd", prefix / "bin/helmholtz"])


def test_debian_package(tmp_path):
    output_of(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], cwd=tmp_path)
    (package,) = tmp_path.glob("pseudodiff_*.deb")
    assert "libpetsc-complex" in output_of(["dpkg-deb", "--field", package, "Depends"])
    output_of(["apt-get", "--simulate", "install", package])
    output_of(["dpkg-deb", "--extract", package, tmp_path / "root"])
    check_installation(tmp_path / "root/usr", tmp_path)


def test_clone(tmp_path):
    output_of(["git", "clone", ROOT.as_uri(), tmp_path / "clone"])
    output_of(["make", "install", f"PREFIX={tmp_path}/prefix"], cwd=tmp_path / "clone")
    shutil.rmtree(tmp_path / "clone")
    check_installation(tmp_path / "prefix", tmp_path)
