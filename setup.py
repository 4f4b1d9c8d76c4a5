"""What setup.cfg cannot say: the packages of three folders, and one extension for each .pyx file."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

# KILLICK_SANITIZE=1 builds with bounds checks, AddressSanitizer and UBSan.
CHECKED = os.environ.get("KILLICK_SANITIZE") == "1"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
OPTIMISATION = ["-Og", "-g1", "-fno-wrapv"] if CHECKED else ["-O3", "-g0"]
BUILD_JOBS = 2
# Cython generates this module. It holds the code for memory views once, which shortens the build.
SHARED_MODULE = "killick.core._views"


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.relative_to("lib").with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=["lib", str(source.parent)],
        # Without contraction, scores and E-values are the same on every processor.
        extra_compile_args=["-std=c++17", "-ffp-contract=off", *OPTIMISATION, *SANITIZERS],
        extra_link_args=SANITIZERS,
    )


def compiled(sources: list[Path]) -> list[Extension]:
    # Cython 3.3 fails if this extension names its language.
    shared = Extension(SHARED_MODULE, ["_views.c"], extra_compile_args=OPTIMISATION)
    return cythonize(
        [shared, *map(extension, sources)],
        shared_utility_qualified_name=SHARED_MODULE,
        build_dir="build/checked" if CHECKED else "build/cython",
        include_path=["lib"],
        nthreads=BUILD_JOBS,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    )


if __name__ == "__main__":
    setup(
        packages=[*find_packages("lib"), "killick.tools", "killick.schemas"],
        ext_modules=compiled(sorted(Path("lib").rglob("*.pyx"))),
        options={"build_ext": {"parallel": BUILD_JOBS}},
    )
