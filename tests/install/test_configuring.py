"""CMake takes the MPI that PETSc names, and the library alone asks for none of the program's dependencies."""
import os
import re
from pathlib import Path

import pytest

from running import ROOT, cached, output_of


def configure(folder, compiler, **keywords):
    """Against our PETSc, as if it had been built with `compiler`. pkg-config knows only that and FFTW."""
    modules = folder / "petsc/lib/pkgconfig"
    modules.mkdir(parents=True)
    text = (Path(cached("PETSC_PREFIX")) / "lib/pkgconfig/PETSc.pc").read_text()
    (modules / "PETSc.pc").write_text(re.sub("ccompiler=.*", f"ccompiler={compiler}", text, count=1))
    for name in "fftw3", "fftw3f":
        (modules / f"{name}.pc").symlink_to(output_of(["pkg-config", "--variable=pcfiledir", name]).strip()
                                            + f"/{name}.pc")
    return output_of(["cmake", "-S", ROOT, "-B", folder / "build", "-G", "Ninja", "-DPSEUDODIFF_PROGRAM=OFF",
                      f"-DPETSC_DIR={folder / 'petsc'}", "-DPETSC_ARCH="],
                     env=os.environ | {"PKG_CONFIG_LIBDIR": str(modules)}, **keywords)


def test_the_library_is_built_with_petscs_own_mpi(tmp_path):
    if "openmpi" not in cached("MPI_C_HEADER_DIR"):
        pytest.skip("the stand-in is a copy of Open MPI's wrapper")
    headers, wrapper = tmp_path / "own_mpi/include", tmp_path / "own_mpi/mpicc"
    headers.mkdir(parents=True)
    wrapper.write_text(f'#!/bin/sh\n{cached("MPI_C_COMPILER")} "$@" | sed "s|-I|-I{headers} -I|"\n')
    wrapper.chmod(0o755)
    configure(tmp_path, wrapper)
    commands = (tmp_path / "build/build.ninja").read_text()
    assert str(headers) in commands and "hdf5" not in commands


def test_a_missing_mpi_is_not_replaced_by_another(tmp_path):
    text = configure(tmp_path, tmp_path / "gone/mpicc", succeeds=False)
    assert "-DMPI_C_COMPILER" in text
