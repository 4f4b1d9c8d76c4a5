"""Each vector kernel gives what its portable twin does, under gcc and clang, here and on an emulated ARM processor."""

import platform
import re
import shutil
from pathlib import Path

import pytest

from killick.core.backend import backends

HERE = Path(__file__).parent
LIBRARY = HERE.parents[1] / "lib"
# A kernel that only calls another one, which has its own trial.
CALLERS = {"compare"}
FLAGS = ("-std=c++17", "-O3", "-ffp-contract=off", "-Wall", "-Werror", f"-I{LIBRARY}")
FOR_ARM = {
    "gcc": ("aarch64-linux-gnu-g++", "-static"),
    "clang": ("clang++", "--target=aarch64-linux-gnu", "-static"),
}


def kernels_in_the_library():
    headers = "".join(header.read_text() for header in LIBRARY.rglob("*.h"))
    return set(re.findall(r"\b(\w+)_vector\(", headers)) - CALLERS


def kernels_that_agree(outside, folder, compiler, emulator, bits):
    agreed = set()
    for source in sorted(HERE.glob("*.cpp")):
        outside(*compiler, *FLAGS, source, "-o", folder / source.stem)
        for line in outside(*emulator, folder / source.stem).splitlines():
            *names, width = line.split()
            agreed.update(names if int(width) == bits else ())
    return agreed


@pytest.mark.skipif(backends() == ["portable"], reason="this processor has no vector kernels")
@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_on_this_processor(compiler, outside, tmp_path):
    bits = 128 if "neon" in backends() else 256
    assert kernels_that_agree(outside, tmp_path, [compiler], [], bits) == kernels_in_the_library()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="this is no x86 processor, so none is emulated")
@pytest.mark.skipif(not shutil.which(FOR_ARM["gcc"][0]), reason="the cross compiler for ARM is not installed")
@pytest.mark.parametrize("compiler", FOR_ARM)
def test_neon_under_emulation(compiler, outside, tmp_path):
    assert kernels_that_agree(outside, tmp_path, FOR_ARM[compiler], ["qemu-aarch64"], 128) == kernels_in_the_library()
