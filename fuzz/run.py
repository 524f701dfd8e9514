"""Build fasttree with clang's sanitizers, and run each target under atheris.

All that it makes is under build/fuzz: the library, the corpus, which a later run goes on from, a
log for each target, and an input for each distinct finding.
"""

import argparse
import gc
import importlib
import os
import pkgutil
import re
import subprocess
import sys
import traceback
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent
OUT = ROOT / "build" / "fuzz"
LIBRARY, FINDINGS = OUT / "lib", OUT / "findings"
# An input of 4 KiB that needs this much time or memory is a finding.
LIMITS = ["-max_len=4096", "-timeout=20", "-malloc_limit_mb=1024", "-rss_limit_mb=4096"]


def build():
    settings = {
        "FASTTREE_SANITIZE": "1",
        "CC": "clang",
        "LDSHARED": "clang -shared",
        "CFLAGS": "-fsanitize=fuzzer-no-link",
    }
    command = ["setup.py", "--quiet", "build", "--build-base", OUT, "--build-lib", LIBRARY]
    subprocess.run([sys.executable, *command], cwd=ROOT, env=os.environ | settings, check=True)


def restart_with_sanitizers():
    """Their runtime must be loaded first, and C++'s with it, or no exception can be thrown."""
    settings = {
        "LD_PRELOAD": f"{Path(atheris.path(), 'asan_with_fuzzer.so')} libstdc++.so.6",
        # Python does not free everything at exit.
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=16"
        ":malloc_context_size=0",
        # Otherwise small objects share one allocation, and an overrun goes unseen.
        "PYTHONMALLOC": "malloc",
        "PYTHONPATH": str(LIBRARY),
        "OPENBLAS_NUM_THREADS": "1",
    }
    os.execve(sys.executable, [sys.executable, *sys.argv, "--built"], os.environ | settings)


def load_targets():
    with atheris.instrument_imports(include=["fasttree"]):
        # The library imports these on first use, which would be too late.
        for name in ("fasttree._formats", "fasttree._metrics", "fasttree._spanning"):
            for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
                importlib.import_module(module.name)
        importlib.import_module("fasttree._io.reading")
    # Once here, and not on each target's time.
    for name in ("networkx", "pandas", "scipy.optimize", "fuzzing"):
        importlib.import_module(name)
    gc.freeze()
    return sys.modules["fuzzing"].TARGETS


def fuzz(name, target, seeds, seconds):
    """Never returns. It goes on after a fault in Python, so that one does not hide the next."""
    from fuzzing.checks import describe
    from fuzzing.mutation import DICTIONARY, mutate

    def run_one(data):
        try:
            target(data)
        except Exception as error:
            path = FINDINGS / f"{name}-{describe(error)}"
            if not path.exists() or len(data) < path.stat().st_size:
                path.write_bytes(data)
                path.with_suffix(".txt").write_text(traceback.format_exc(), errors="replace")

    def mutator(data, size, seed):
        return mutate(data, seed, lambda part: atheris.Mutate(part, size))[:size]

    corpus = OUT / "corpus" / name
    corpus.mkdir(parents=True, exist_ok=True)
    for i, seed in enumerate(seeds()):
        (corpus / f"seed-{i}").write_bytes(seed)
    flags = [f"-max_total_time={seconds}", f"-artifact_prefix={FINDINGS}/{name}-", *LIMITS]
    flags += [f"-dict={DICTIONARY}", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], str(corpus), *flags], run_one, custom_mutator=mutator)
    atheris.Fuzz()


def fuzz_in_child(name, target, seeds, seconds):
    """libFuzzer ends its process. A fork saves instrumenting the library again."""
    log = OUT / f"{name}.log"
    if not (child := os.fork()):
        os.dup2(os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644), sys.stderr.fileno())
        fuzz(name, target, seeds, seconds)
    _, status, usage = os.wait4(child, 0)
    done = re.search(r"Done \d+ runs in \d+ second", log.read_text(errors="replace"))
    found = [path for path in FINDINGS.glob(f"{name}-*") if path.suffix != ".txt"]
    summary = f"{done[0]}s" if done else f"Stopped: see {log}"
    summary += f" ({usage.ru_utime + usage.ru_stime:.0f} s of CPU)"
    print(f"{name:12} {summary}", *found, sep="\n  ", flush=True)
    return status == 0 and not found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help="by default, all")
    parser.add_argument("--minutes", type=float, default=30, help="in all, shared evenly")
    parser.add_argument("--built", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.built:
        build()
        restart_with_sanitizers()
    targets = load_targets()
    names = arguments.targets or list(targets)
    if unknown := set(names) - set(targets):
        parser.error(f"no target {min(unknown)}; choose from {', '.join(targets)}")
    FINDINGS.mkdir(exist_ok=True)
    for name in names:
        for path in FINDINGS.glob(f"{name}-*"):
            path.unlink()
    seconds = max(1, round(60 * arguments.minutes / len(names)))
    passed = [fuzz_in_child(name, *targets[name], seconds) for name in names]
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
