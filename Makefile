# Each target makes .venv, installs what it needs and builds the kernels if they have changed.
#
#   make demo [FILE=network.txt]   a table of a network and its trees
#   make test [ARGS="-k prim"]     the tests
#   make bench [ARGS=...]          the benchmarks
#   make fuzz [MINUTES=30]         fuzz the readers and constructors; needs clang
#   make lint                      style, types, stubs, import layers and the page's script
#   make sanitize [ARGS=...]       the tests, with bounds checks, AddressSanitizer and UBSan
#   make tsan [ARGS=...]           the tests of the threaded kernels, under ThreadSanitizer
#   make wheel                     a source archive and a wheel, in dist/
#   make test-wheel [ARGS=...]     the tests from that wheel, on the oldest and newest versions
#   make clean                     remove all that the others made

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno
CYTHON := $(shell find src -name '*.pyx' -o -name '*.pxd')
HEADERS := $(shell find src -name '*.h')
SCRIPTS := $(shell find src -name '*.js')
# Not the AVX modules, which only a processor with those instructions may import.
COMPILED := $(subst /,.,$(patsubst src/%.pyx,%,$(shell find src -name '*.pyx' ! -name '*_avx*')))

# Installs the lists that $(1) takes from pyproject.toml. Asking pip for ".[extra]" instead would
# compile the kernels again for each extra.
define install
$(BIN)/python -c 'import tomllib; toml = tomllib.load(open("pyproject.toml", "rb")); \
	extras = toml["project"]["optional-dependencies"]; print(*$(1), sep="\n")' > $@.txt
$(PIP) install --requirement $@.txt
endef

.PHONY: build demo test bench fuzz lint sanitize tsan wheel test-wheel clean
# Two runs of pip must not share an environment at once.
.NOTPARALLEL:

build: $(VENV)/.built

# The shell reads FILE from the environment, so that any name survives.
demo: build
ifdef FILE
	@$(BIN)/fasttree compare -- "$$FILE"
else
	@mkdir -p build
	$(BIN)/fasttree generate barabasi-albert 20000 -o build/demo.txt
	@$(MAKE) --no-print-directory demo FILE=build/demo.txt
endif

test: build $(VENV)/.extra-test
	$(BIN)/python -m pytest $(ARGS)

bench: build $(VENV)/.extra-test $(VENV)/.extra-bench
	$(BIN)/python -m pytest bench $(ARGS)

MINUTES ?= 30
fuzz: $(VENV)/.installed $(VENV)/.extra-test
	@command -v clang > /dev/null || \
		{ echo "Fuzzing needs clang. On Debian: apt install clang libclang-rt-dev"; exit 1; }
	$(PIP) install atheris
	$(BIN)/python fuzz/run.py --minutes $(MINUTES) $(ARGS)

# cython-lint looks for pycodestyle on the PATH.
lint: build $(VENV)/.extra-test $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy
	@$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml \
		--allowlist .ci/stubtest.txt $(COMPILED)
	$(BIN)/lint-imports
	$(DENO) lint --config .ci/deno.json $(SCRIPTS)
	$(DENO) fmt --config .ci/deno.json --check $(SCRIPTS)

# Python is not built with the sanitizers, so their runtime is preloaded, with the C++ one whose
# exceptions it intercepts. Python frees little at exit, so leaks are not sought. A finding aborts,
# and --capture=sys lets its report through. This is for GCC on Linux.
sanitize: build $(VENV)/.extra-test
	@mkdir -p build/sanitized && find build/sanitized -name '*.py' -delete
	CC=gcc FASTTREE_SANITIZE=1 $(BIN)/python setup.py --quiet build \
		--build-base build/sanitized --build-lib build/sanitized/lib
	LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1 \
		UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1 \
		PYTHONMALLOC=malloc PYTHONPATH="$(CURDIR)/build/sanitized/lib" \
		$(BIN)/python -m pytest --capture=sys -m "not spawns" $(ARGS)

# Only the kernels are instrumented, so a race with NumPy's or Python's own accesses goes unseen.
# The first finding ends the run.
THREADED_TESTS := tests/network/test_bucket_sort.py tests/formats/text/test_printing.py \
	tests/formats/text/test_pairs.py tests/formats/text/test_rows.py \
	tests/drawing/test_force.py \
	tests/spanning/test_parallel_search.py tests/util/test_workers_everywhere.py \
	tests/spanning/test_series.py tests/network/test_weights.py \
	tests/formats/test_gunzip.py
tsan: build $(VENV)/.extra-test
	@mkdir -p build/tsan && find build/tsan -name '*.py' -delete
	CC=gcc FASTTREE_TSAN=1 $(BIN)/python setup.py --quiet build \
		--build-base build/tsan --build-lib build/tsan/lib
	env LD_PRELOAD="$$(gcc -print-file-name=libtsan.so)" TSAN_OPTIONS=halt_on_error=1 \
		OPENBLAS_NUM_THREADS=1 PYTHONPATH="$(CURDIR)/build/tsan/lib" \
		$(BIN)/python -m pytest --capture=sys -m "not spawns" $(or $(ARGS),$(THREADED_TESTS))

# The wheel is built from the source archive, which shows that the archive is whole.
wheel: $(VENV)/.extra-wheel
	rm -rf dist
	$(BIN)/python -m build --quiet
ifeq ($(shell uname -s),Linux)
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --strip --wheel-dir dist dist/*-linux_*.whl
	rm dist/*-linux_*.whl
endif

test-wheel: wheel
	$(BIN)/python .ci/test_wheel.py dist/*.whl $(ARGS)

clean:
	rm -rf $(VENV) build dist src/*.egg-info
	find src \( -name '*.so' -o -name '_cyutility.c' \) -delete

$(VENV)/.made:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or \
		sys.exit("fasttree needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

# Cython does not notice changed directives, so its old output goes.
$(VENV)/.installed: pyproject.toml setup.py $(VENV)/.made
	@echo "Installing fasttree into $(VENV) and compiling its kernels"
	@$(call install,toml["build-system"]["requires"])
	@rm -rf build/cython build/checked
	$(PIP) install --no-build-isolation --editable .
	@touch $@

# A new install has just compiled everything; otherwise compile what has changed.
$(VENV)/.built: $(VENV)/.installed $(CYTHON) $(HEADERS)
	$(if $(filter $<,$?),,$(BIN)/python setup.py --quiet build_ext --inplace)
	@touch $@

$(VENV)/.extra-%: pyproject.toml $(VENV)/.made
	@echo "Installing the $* extra into $(VENV)"
	@$(call install,extras["$*"])
	@touch $@
