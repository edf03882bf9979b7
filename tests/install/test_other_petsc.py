"""The library builds for Debian's other PETScs, works there, and refuses to load into the wrong one."""
from pathlib import Path

import numpy as np
import pytest

import cases
import mesh_cases
from running import BUILD, PLUGIN, ROOT, compile_host, output_of, solve_all

OTHERS = {"real": ("petsc-real", {"scalar": ">f8"}), "int64": ("petsc64-complex", {"index": ">i8"})}
WORDS = {"real": "real scalars and 32-bit indices", "int64": "complex scalars and 64-bit indices"}


@pytest.fixture(scope="module", params=OTHERS)
def other(request):
    """The variant's name, its plugin, and a host on its PETSc."""
    petsc = Path("/usr/lib/petscdir") / OTHERS[request.param][0]
    if not petsc.exists():
        pytest.skip(f"{petsc} is missing")
    build = BUILD / "tests" / request.param
    output_of(["cmake", "-S", ROOT, "-B", build, "-G", "Ninja", f"-DPETSC_DIR={petsc}", "-DPETSC_ARCH=",
               "-DPSEUDODIFF_PROGRAM=OFF", "-DPSEUDODIFF_WERROR=ON", "-DCMAKE_CXX_FLAGS_RELEASE=-O0",
               "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"])
    output_of(["cmake", "--build", build])
    host = compile_host(ROOT / "tests/hosts/matrix_host.c", build / "matrix_host", build)
    return request.param, build / "lib/libpseudodiff.so", host


def test_solves(other, tmp_path):
    name, plugin, host = other
    chosen, waves = cases.exact_cases(), cases.wave_cases()
    if name == "real":
        every = chosen | waves | cases.definite_cases()
        chosen = {key: case for key, case in every.items() if not np.iscomplexobj(case.matrix)}
        chosen |= mesh_cases.real_cases()
    else:
        chosen |= {"pml": waves["pml"], "mesh": mesh_cases.case(mesh_cases.quadratic(), 24)}
    systems = {key: case.system() for key, case in chosen.items()}
    outcomes = solve_all(systems, tmp_path, 2, host, plugin, **OTHERS[name][1])
    for key, case in chosen.items():
        case.check(outcomes[key])


@pytest.fixture(scope="module")
def in_complex_petsc(tmp_path_factory):
    systems = {name: forms[0].system() for name, forms in mesh_cases.pair_cases(1).items()}
    return solve_all(systems, tmp_path_factory.mktemp("complex"))


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("other", ["real"], indirect=True)
def test_real_pairs_take_at_most_twice_the_complex_iterations(other, ranks, in_complex_petsc, tmp_path):
    _, plugin, host = other
    pairs, whole = mesh_cases.pair_cases(ranks), in_complex_petsc
    split = solve_all({name: forms[1].system() for name, forms in pairs.items()}, tmp_path, ranks, host,
                      plugin, **OTHERS["real"][1])
    for name, (_, case) in pairs.items():
        assert whole[name].residual < 2e-8, whole[name].text
        case.most = 2 * whole[name].iterations
        case.check(split[name])


def test_wrong_petsc_is_refused(other):
    name, plugin, host = other
    text = output_of([host, "-dll_append", PLUGIN], succeeds=False)
    assert f"but this program's has {WORDS[name]}" in text and "Caught signal" not in text
    text = output_of([BUILD / "tests/matrix_host", "-dll_append", plugin], succeeds=False)
    assert f"was built for a PETSc with {WORDS[name]}" in text and "Caught signal" not in text
