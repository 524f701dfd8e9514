"""Compile every ``.pyx`` under ``src/``.

``FASTTREE_CHECKED=1`` turns bounds checks on; ``FASTTREE_SANITIZE=1`` adds AddressSanitizer and
UBSan to them; ``FASTTREE_TSAN=1`` builds with ThreadSanitizer instead; ``FASTTREE_ABI3=0`` builds
for this Python alone.
"""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SANITIZE = os.environ.get("FASTTREE_SANITIZE") == "1"
CHECKED = SANITIZE or os.environ.get("FASTTREE_CHECKED") == "1"
# Free-threaded Python has no stable ABI.
ABI3 = os.environ.get("FASTTREE_ABI3") != "0" and not sysconfig.get_config_var("Py_GIL_DISABLED")
KERNELS = Path("src/fasttree/_kernels")
# Cython's memoryview support is compiled once, into this module, and not once per kernel.
SHARED_UTILITY = "fasttree._kernels._cyutility"

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "show_performance_hints": False,
}
MACROS = [("FASTTREE_CHECKED", str(int(CHECKED)))]
if ABI3:
    MACROS.append(("Py_LIMITED_API", "0x030B0000"))
# No fused multiply-add, so that floats do not depend on the processor.
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-ffp-contract=off"]
if not CHECKED and sys.platform != "win32":
    FLAGS.append("-g0")
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if SANITIZE else []
if SANITIZE:
    # Python passes -fwrapv or -fno-strict-overflow, and either hides signed overflow from UBSan.
    FLAGS += [
        *SANITIZERS,
        "-O1",
        "-g1",
        "-fno-omit-frame-pointer",
        "-fstrict-overflow",
        "-fno-wrapv",
    ]
elif os.environ.get("FASTTREE_TSAN") == "1":
    SANITIZERS = ["-fsanitize=thread"]
    FLAGS += [*SANITIZERS, "-O1", "-g1"]

# A module with one of these suffixes is imported only on a processor that has the instructions.
VECTOR_FLAGS = {}
if sysconfig.get_platform() == "win-amd64":
    VECTOR_FLAGS = {"avx2": ["/arch:AVX2"], "avx512": ["/arch:AVX512"]}
elif "x86_64" in sysconfig.get_platform() and "arm64" not in os.environ.get("ARCHFLAGS", ""):
    VECTOR_FLAGS = {"avx2": ["-mavx2", "-mpopcnt"], "avx512": ["-mavx512f", "-mavx512vpopcntdq"]}


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=[str(KERNELS / "base")],
        depends=[header.as_posix() for header in KERNELS.rglob("*.h")],
        define_macros=MACROS,
        py_limited_api=ABI3,
        extra_compile_args=FLAGS + VECTOR_FLAGS.get(name.rpartition("_")[2], []),
        extra_link_args=SANITIZERS,
    )


class BuildKernels(build_ext):
    """Runs Cython only to compile, and not for a source archive or the metadata."""

    def build_extensions(self) -> None:
        translated = cythonize(
            self.extensions,
            build_dir="build/checked" if CHECKED else "build/cython",
            include_path=["src"],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED_UTILITY,
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]
        super().build_extensions()


modules = [
    extension(".".join(path.with_suffix("").parts[1:]), path.as_posix())
    for path in sorted(Path("src").rglob("*.pyx"))
]
modules.append(extension(SHARED_UTILITY, (KERNELS / "_cyutility.c").as_posix()))

setup(
    ext_modules=modules,
    cmdclass={"build_ext": BuildKernels},
    options={
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"} if ABI3 else {},
    },
)
