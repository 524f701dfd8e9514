"""Test a wheel in new environments outside the checkout: test_wheel.py WHEEL [PYTEST ARGUMENTS].

The main job runs on each Python that is found, with the newest dependencies. The tests run twice:
on the newest Python for which their libraries have wheels, with the newest of those, and on the
oldest Python, with the oldest that pyproject.toml allows.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from itertools import chain
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OLDEST = (3, 11)
# The oldest NumPy that we allow has no wheels for a later Python.
LAST_FOR_OLDEST_LIBRARIES = (3, 12)
# Up to here a failed install is a fault. A later Python may still be waiting for its wheels.
LAST_WITH_KNOWN_WHEELS = (3, 13)


def say(text):
    print(text, flush=True)


def dotted(version):
    return ".".join(map(str, version))


def version_of(python):
    """(major, minor), or () for a shim of a version that is not active and for a pre-release."""
    answer = subprocess.run([python, "--version"], capture_output=True, text=True)
    match = re.fullmatch(r"Python (\d+)\.(\d+)\.\d+\s*", answer.stdout)
    return tuple(map(int, match.groups())) if match else ()


def installed_pythons():
    """One interpreter for each supported version on the PATH or in pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/3.*[0-9]/bin"))]
    found = {sys.version_info[:2]: sys.executable}
    for python in chain.from_iterable(folder.glob("python3.[1-9][0-9]") for folder in folders):
        if os.access(python, os.X_OK) and (version := version_of(python)) >= OLDEST:
            found.setdefault(version, python)
    return found


def fetched_pythons(newer_than, folder):
    """Later versions from conda-forge, newest first, each fetched only when it is asked for."""
    if not shutil.which("micromamba"):
        return
    version = (4, 0)
    while version > (wanted := (newer_than[0], newer_than[1] + 1)):
        prefix = Path(folder, f"before-{dotted(version)}")
        create = ["micromamba", "create", "--quiet", "--yes", "--prefix", prefix]
        spec = f"python>={dotted(wanted)},<{dotted(version)}.0a0"
        if subprocess.run([*create, "--override-channels", "-c", "conda-forge", spec]).returncode:
            say(f"micromamba did not install {spec}.")
            return
        python = prefix / "bin" / "python"
        if version := version_of(python):
            yield version, python


def at_floor(requirements):
    return [requirement.replace(">=", "==") for requirement in requirements if ">=" in requirement]


class Environment:
    """A virtual environment whose PATH holds nothing else: no compiler and no Cython."""

    def __init__(self, python, folder):
        subprocess.run([python, "-m", "venv", folder], check=True)
        self.folder, self.python = Path(folder), Path(folder, "bin", "python")
        self.version = version_of(python)

    def install(self, *requirements):
        # Its own pip, since an older one may not run on this Python. Compiling every module of the
        # libraries would take longer than compiling those that are imported.
        pip = [self.python, "-I", "-m", "pip", "install", "--quiet", "--no-compile"]
        subprocess.run([*pip, "--only-binary=:all:", *requirements], check=True)

    def try_install(self, requirement):
        try:
            self.install(requirement)
        except subprocess.CalledProcessError as error:
            # pip exits with 1 when it finds no wheel, and with 2 when it crashes.
            if error.returncode != 1 or self.version <= LAST_WITH_KNOWN_WHEELS:
                raise
            say(f"Python {dotted(self.version)} cannot install {requirement}, so is passed over.")
            return False
        return True

    def run(self, *words):
        variables = {**os.environ, "PATH": str(self.python.parent)}
        variables.pop("PYTHONPATH", None)
        subprocess.run([self.python, *words], cwd=self.folder, env=variables, check=True)

    def run_main_job(self):
        self.run("-W", "error", ROOT / ".ci" / "main_job.py")

    def run_tests(self, arguments):
        self.run("-m", "pytest", ROOT / "tests", *arguments)


def check_newest(wheel, pythons, pytest_arguments):
    """Run the tests on the first of `pythons` that can install them, and return its version."""
    for version, python in pythons:
        with tempfile.TemporaryDirectory() as folder:
            newest = Environment(python, folder)
            if not newest.try_install(wheel):
                continue
            newest.run_main_job()
            if newest.try_install(f"{wheel}[test]"):
                say(f"The tests on Python {dotted(version)}, with the newest libraries:")
                newest.run_tests(pytest_arguments)
                return version
    sys.exit("The libraries of the tests have no wheels for any Python that was found.")


def check_oldest(wheel, python, pytest_arguments):
    required = at_floor(PROJECT["dependencies"])
    optional = at_floor(chain(*PROJECT["optional-dependencies"].values()))
    with tempfile.TemporaryDirectory() as folder:
        oldest = Environment(python, folder)
        oldest.install(wheel, *required)
        oldest.run_main_job()
        oldest.install(f"{wheel}[test]", *required, *optional)
        say(f"The tests on Python {dotted(oldest.version)}, with the oldest libraries:")
        oldest.run_tests(pytest_arguments)


def main(wheel, *pytest_arguments):
    wheel = Path(wheel).resolve()
    pythons = installed_pythons()
    if min(pythons) > LAST_FOR_OLDEST_LIBRARIES:
        sys.exit(
            f"The oldest libraries need Python {dotted(LAST_FOR_OLDEST_LIBRARIES)} or earlier."
        )

    newest_first = sorted(pythons.items(), reverse=True)
    with tempfile.TemporaryDirectory() as folder:
        fetched = fetched_pythons(max(pythons), folder)
        tested = check_newest(wheel, chain(fetched, newest_first), pytest_arguments)
    for version, python in newest_first:
        if version < tested:
            with tempfile.TemporaryDirectory() as folder:
                environment = Environment(python, folder)
                environment.install(wheel)
                environment.run_main_job()
    check_oldest(wheel, pythons[min(pythons)], pytest_arguments)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(str(error))
