PYTHON ?= python3
BIN := .venv/bin
PORT ?= 8000

# Or each of the processes that the tests start would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

CHECKER := tests/mechanics tests/notation tests/problem tests/feedback tests/methods
# One more than two cores, because the tests of real servers spend their time waiting.
SIDE_BY_SIDE := -n 3 --dist loadfile --no-loadscope-reorder

LOWEST := .venv/lowest
# Between them, these start the site and a worker, and use every dependency.
LOWEST_TESTS := tests/worker/test_pool.py tests/web/test_server.py tests/storage tests/cli/test_first_release.py \
	tests/problem/test_files.py tests/problem/test_statement.py tests/problem/test_released_variants.py \
	tests/feedback/test_workings.py tests/notation/test_typing.py tests/course/paper tests/lms/files \
	tests/lms/lti/test_launch.py tests/lms/lti/test_passback.py tests/web/api/test_api.py tests/web/accounts \
	tests/web/sets/test_sets.py tests/web/courses/test_calendar.py tests/web/work/test_work.py

# The systems and Pythons on which the site must install with no compiler.
PLATFORMS := x86_64-apple-darwin aarch64-apple-darwin x86_64-pc-windows-msvc x86_64-manylinux_2_28 aarch64-manylinux_2_28
PYTHONS := 3.11 3.12 3.13 3.14 3.15

.PHONY: run test test-long test-lowest quick coverage lint lock wheels

run: .venv/run.stamp
	$(BIN)/grader serve --demo --port $(PORT)

test: .venv/dev.stamp .venv/edx.stamp
	$(BIN)/pytest $(SIDE_BY_SIDE) -m "not long"

test-long: .venv/dev.stamp
	$(BIN)/pytest $(SIDE_BY_SIDE) -m long

# Needs uv. Installs each dependency at the lowest version that pyproject.toml allows.
test-lowest: | $(BIN)/python
	uv venv -q --clear --python $(BIN)/python $(LOWEST)
	uv pip compile -q --python $(LOWEST) --resolution lowest-direct --only-binary :all: \
		pyproject.toml -o $(LOWEST)/lowest.txt
	uv pip install -q --python $(LOWEST) -r $(LOWEST)/lowest.txt --editable '.[dev]'
	$(LOWEST)/bin/pytest -q $(SIDE_BY_SIDE) -W ignore::DeprecationWarning -k "not schemathesis" $(LOWEST_TESTS)

quick: .venv/dev.stamp
	$(BIN)/pytest -q -n 2 -m "not long" $(CHECKER)

coverage: .venv/dev.stamp .venv/edx.stamp
	$(BIN)/pytest -q $(SIDE_BY_SIDE) -p pytest_cov --cov --cov-report term --cov-report html

lint: .venv/dev.stamp node_modules/.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/eslint grader
	$(BIN)/grader lint problems

# Needs uv. Run it after changing the dependencies in pyproject.toml.
lock:
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --extra dev -o requirements/dev.txt
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml -c requirements/dev.txt -o requirements/run.txt
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate \
		requirements/edx.in -o requirements/edx.txt
	$(MAKE) wheels

# Needs uv. Fails if a locked package has no wheel for one of the systems.
wheels:
	@for platform in $(PLATFORMS); do for python in $(PYTHONS); do \
		uv pip compile -q --python-platform $$platform --python-version $$python --only-binary :all: \
			requirements/run.txt >/dev/null || { echo "on $$platform, Python $$python"; exit 1; }; \
	done; done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv

.venv/%.stamp: requirements/%.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r $<
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	@touch $@

node_modules/.stamp: package-lock.json
	npm ci --silent
	@touch $@

# Open edX's LTI platform, which the tests launch from. It is AGPL, so it has an environment of its own.
.venv/edx.stamp: requirements/edx.txt | $(BIN)/python
	$(PYTHON) -m venv .venv/edx
	.venv/edx/bin/python -m pip install --quiet -r $<
	@touch $@
