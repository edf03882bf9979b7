"""Lets pip build the Python package with CMake, and without a download (PEP 517).

CMAKE_ARGS adds options for CMake. PSEUDODIFF_BUILD names a build folder to use in place of a temporary one.
"""
import base64
import hashlib
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
VERSION, SUMMARY = re.findall(r'project\(pseudodiff VERSION (\S+).*?DESCRIPTION "(.*?)"',
                              (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"), re.DOTALL)[0]
NAME = f"pseudodiff-{VERSION}"
PYTHON_TAG = f"cp{sys.version_info.major}{sys.version_info.minor}"
TAG = f"{PYTHON_TAG}-{PYTHON_TAG}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
RECORDS = {
    "METADATA": f"Metadata-Version: 2.1\nName: pseudodiff\nVersion: {VERSION}\nSummary: {SUMMARY}\n"
                "License: BSD-2-Clause\nRequires-Python: >=3.9\nRequires-Dist: numpy\n",
    "WHEEL": f"Wheel-Version: 1.0\nGenerator: pseudodiff\nRoot-Is-Purelib: false\nTag: {TAG}\n",
    "LICENSE": (ROOT / "LICENSE").read_text(encoding="utf-8")}


def cmake(*arguments: object) -> None:
    subprocess.run(["cmake", *map(str, arguments)], check=True)


def package_files(scratch: Path) -> dict[str, bytes]:
    build = Path(os.environ.get("PSEUDODIFF_BUILD", scratch / "build"))
    if not (build / "CMakeCache.txt").exists():
        cmake("-S", ROOT, "-B", build, "-DCMAKE_UNITY_BUILD=ON", f"-DPython3_EXECUTABLE={sys.executable}",
              *shlex.split(os.environ.get("CMAKE_ARGS", "")))
    if not (build / "python" / "pseudodiff").is_dir():
        sys.exit("pseudodiff needs complex PETSc, and the headers of Python and pybind11. On Debian, run "
                 "`make packages-build`.")
    cmake("--build", build, "--target", "pseudodiff_python", "--parallel", os.cpu_count() or 1)
    cmake("--install", build, "--component", "wheel", "--prefix", scratch / "wheel", "--strip")
    return {f"pseudodiff/{path.name}": path.read_bytes() for path in (scratch / "wheel/pseudodiff").iterdir()}


def record_of(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        files = package_files(Path(scratch))
    files.update({f"{NAME}.dist-info/{name}": text.encode() for name, text in RECORDS.items()})
    record = f"{NAME}.dist-info/RECORD"
    files[record] = ("".join(record_of(*file) for file in files.items()) + f"{record},,\n").encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{TAG}.whl"), "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, data in files.items():
            wheel.writestr(name, data)
    return f"{NAME}-{TAG}.whl"


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz").resolve()
    subprocess.run(["git", "-C", str(ROOT), "archive", f"--prefix={NAME}/", f"--output={path}",
                    f"--add-virtual-file={NAME}/PKG-INFO:{RECORDS['METADATA']}", "HEAD"], check=True)
    return path.name
