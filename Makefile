# Every target sets up what it needs: Qt's system libraries, and the Python environment in .venv.
BIN := .venv/bin

.PHONY: run test check-real benchmark docs installer set-up set-up-dev

run: set-up
	@if $(BIN)/python -c "import hrvtoolbox_ui.display as d; raise SystemExit(not d.has_display())"; \
	then $(BIN)/hrvtoolbox-gui --demo; else $(BIN)/hrvtoolbox demo; fi

test: set-up-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

check-real: set-up-dev
	$(BIN)/python -m tests.validation --write

benchmark: set-up-dev
	$(BIN)/python -m tests.benchmarks --write

docs: set-up-dev
	$(BIN)/python -m scripts.reference_pages
	$(BIN)/python -m scripts.screenshots

installer: set-up
	$(BIN)/python packaging/build.py

set-up:
	@sh scripts/set-up.sh

set-up-dev:
	@sh scripts/set-up.sh dev
