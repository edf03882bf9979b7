"""An installed copy, moved elsewhere, serves each way of building a program."""
import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from running import BUILD, ROOT, cached, output_of

PETSC = Path(cached("PETSC_PREFIX"))
needs_complex = pytest.mark.skipif(cached("PSEUDODIFF_PROGRAM") != "ON", reason="needs the complex build")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output_of(["cmake", "--install", BUILD, "--prefix", folder / "first"])
    return (folder / "first").rename(folder / "moved")


def last_number(text):
    return float(text.split()[-1])


@needs_complex
def test_c_through_pkg_config(prefix, tmp_path):
    flags = output_of(["pkg-config", "--cflags", "--libs", "pseudodiff"],
                      env=os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
    output_of(["cc", "-Wall", "-Wextra", "-Werror", ROOT / "examples/c/point_source.c", "-o", tmp_path / "a",
               *flags.split(), "-lm"])
    assert last_number(output_of([tmp_path / "a"], ranks=2)) < 0.01


def test_cpp_through_cmake(prefix, tmp_path):
    output_of(["cmake", "-S", ROOT / "examples/cpp", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}",
               "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"])
    output_of(["cmake", "--build", tmp_path])
    assert last_number(output_of([tmp_path / "own_shell", "-ksp_max_it", 60], ranks=2)) < 1e-5


def test_fortran_and_c_through_petscs_makefiles(prefix, tmp_path):
    shutil.copytree(ROOT / "examples/fortran", tmp_path, dirs_exist_ok=True)
    (tmp_path / "in_c.c").write_text("#include <pseudodiff.h>\n"
                                     "int main(void) { PetscInt n; return PseudodiffGetFastSize(7, &n); }\n")
    output_of(["make", "poisson", "in_c", f"PETSC_DIR={PETSC}", "PETSC_ARCH=", f"PREFIX={prefix}"],
              cwd=tmp_path)
    assert last_number(output_of([tmp_path / "poisson", "-ksp_max_it", 1], ranks=2)) < 1e-10


@needs_complex
def test_petsc4py(prefix):
    environment = os.environ | {"PYTHONPATH": str(PETSC / "lib/python3/dist-packages"),
                                "PETSC_OPTIONS": f"-dll_append {prefix}/lib/libpseudodiff.so"}
    text = output_of([sys.executable, ROOT / "examples/petsc4py/absorbing_rows.py"], 2, env=environment)
    assert last_number(text) < 1.1e-6 and int(text.split()[0]) < 85


@needs_complex
def test_program_finds_its_own_library(prefix):
    assert f"{prefix}/bin/../lib/libpseudodiff.so" in output_of(["ldd", prefix / "bin/helmholtz"])


def test_library_exports_its_api_and_nothing_else(prefix):
    headers = "".join(path.read_text() for path in prefix.glob("include/pseudodiff/*.h"))
    declared = set(re.findall(r"^PSEUDODIFF_EXTERN \w+ (\w+)\(", headers, re.M))
    symbols = output_of(["nm", "-D", "--defined-only", "-j", prefix / "lib/libpseudodiff.so"]).split()
    assert set(symbols) == declared | {"PetscDLLibraryRegister_pseudodiff"}


def test_library_needs_only_petsc_mpi_and_fftw(prefix):
    needed = re.findall(r"NEEDED.*\[(.*)\]", output_of(["readelf", "-d", prefix / "lib/libpseudodiff.so"]))
    allowed = r"lib(petsc\w*|mpi|fftw3f?(_mpi)?|pthread|dl|stdc\+\+|m|c|gcc_s|asan|ubsan)\.so|ld-linux"
    assert needed and all(re.match(allowed, name) for name in needed), needed


def test_whole_manual_is_installed(prefix):
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").iterdir()]:
        assert (prefix / "share/doc/pseudodiff" / page.relative_to(ROOT)).exists()
