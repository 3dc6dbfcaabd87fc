# Needs Python 3.11 or later and make. Choose the interpreter with PYTHON=/path/to/python.

NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11; do \
	$$p $(NEW_ENOUGH) 2>/dev/null && echo $$p && exit; done; echo python3)
UV ?= $(firstword $(wildcard .venv/bin/uv) uv)
FAULTS ?= 200
SIZES ?= 10000 100000 1000000

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps
COMPILE := $(UV) pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-annotate --generate-hashes --custom-compile-command 'make lock'

.PHONY: bytecode help install demo test test-slow test-browser test-kafka test-faults test-versions bench soak kafka-jars docs lint lock
.NOTPARALLEL:

help:
	@echo 'make demo         run the example from the first event to the breach notice'
	@echo 'make install      only create .venv, with .venv/bin/solvwatch'
	@echo 'make test         run the tests; pass options to pytest with ARGS="..."'
	@echo 'make test-slow    run the few long tests that make test leaves out'
	@echo 'make test-browser run the tests of the page (needs Chromium or Chrome on the PATH)'
	@echo 'make test-kafka   run the end-to-end and fault tests on Apache Kafka (needs Java 17 and Maven)'
	@echo 'make test-faults  the long fault run on Apache Kafka; FAULTS=200 sets its length'
	@echo 'make test-versions run the demo from a wheel, with the lowest and the newest versions allowed'
	@echo 'make bench        measure speed and memory (needs Linux, Java 17 and Maven); SIZES="10000 100000" is shorter'
	@echo 'make soak         show that memory, Redis and the time of a close stay flat as history grows'
	@echo 'make docs         write the references and the event schema from the code'
	@echo 'make lint         check style, types and the direction of imports'
	@echo 'make lock         renew the lock files (needs uv); ARGS=--upgrade takes newer versions'

install: .venv/.installed

demo: .venv/.installed
	$(BIN)/solvwatch demo $(ARGS)

# The tests start the command many times, and Python may be set not to keep bytecode.
bytecode: .venv/.installed-dev
	@$(BIN)/python -m compileall -q core alerts streams solvwatch

# Many tests wait for servers, so three workers fill two cores. Reordering would put the slowest files last.
test: bytecode
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder -m 'not slow' $(ARGS)

test-slow: bytecode
	$(BIN)/pytest -n 3 --dist loadfile -m slow $(ARGS)

test-browser: bytecode
	$(BIN)/pytest --browser-tests -n 2 --dist loadfile tests/browser $(ARGS)

test-kafka: bytecode kafka-jars
	$(BIN)/pytest --kafka -n 3 --dist loadfile --no-loadscope-reorder tests/faults tests/streams \
		--ignore tests/streams/embedded $(ARGS)

test-faults: .venv/.installed-dev kafka-jars
	SOLVWATCH_TEST_FAULTS=$(FAULTS) $(BIN)/pytest --kafka --timeout 0 tests/faults $(ARGS)

test-versions: .venv/.installed-dev
	.ci/demo-from-wheel lowest-direct
	.ci/demo-from-wheel highest

bench: .venv/.installed-dev kafka-jars
	$(BIN)/python -m benchmarks.core --sizes $(SIZES)
	$(BIN)/python -m benchmarks.from_file --sizes $(SIZES)
	$(BIN)/python -m benchmarks.bank
	$(BIN)/python -m benchmarks.ingest --sizes $(SIZES)
	$(BIN)/python -m benchmarks.scaling --sizes $(SIZES)

soak: .venv/.installed-dev
	$(BIN)/python -m benchmarks.soak $(ARGS)

kafka-jars: build/kafka/.fetched

docs: .venv/.installed-dev
	$(BIN)/python -m tests.support.reference
	$(BIN)/solvwatch schema > docs/event.schema.json

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lock:
	$(COMPILE) $(ARGS) --output-file requirements.lock
	$(COMPILE) $(ARGS) --extra dev --constraint requirements.lock --output-file requirements-dev.lock

# Named after pip, not python: where Debian's python3-venv is missing, venv fails between the two.
$(BIN)/pip:
	@"$(PYTHON)" $(NEW_ENOUGH) 2>/dev/null || { \
		echo "solvwatch needs Python 3.11 or later; $(PYTHON) is $$("$(PYTHON)" -V 2>/dev/null || echo missing)."; \
		echo "Install a newer one, or name it: make $(MAKECMDGOALS) PYTHON=/path/to/python3.11"; \
		exit 1; } >&2
	"$(PYTHON)" -m venv .venv

.venv/.installed: requirements.lock pyproject.toml | $(BIN)/pip
	@echo 'Installing solvwatch into .venv ...'
	@$(INSTALL) --require-hashes --requirement requirements.lock
	@$(INSTALL) --editable .
	@touch $@

.venv/.installed-dev: requirements-dev.lock .venv/.installed
	@echo 'Installing the development tools into .venv ...'
	@$(INSTALL) --require-hashes --requirement requirements-dev.lock
	@touch $@

build/kafka/.fetched: tests/streams/kafka/pom.xml
	@command -v mvn >/dev/null || { echo 'Apache Kafka is fetched with Maven; install it and Java 17.' >&2; exit 1; }
	rm -rf build/kafka/libs
	mvn --batch-mode --quiet --file $< dependency:copy-dependencies -DoutputDirectory="$(CURDIR)/build/kafka/libs"
	@touch $@
