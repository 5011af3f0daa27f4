PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo test lowest bench fuzz generated

demo: $(INSTALLED)
	@$(BIN)/python -m scripts.demo

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -q --numprocesses 2

# The tests, with each library at the lowest version that pyproject.toml allows.
lowest:
	mkdir -p build
	grep -oE '"[a-z0-9.-]+>=[0-9.]+' pyproject.toml | grep -v hatchling | tr -d '"' | sed 's/>=/==/' > build/lowest.txt
	$(PYTHON) -m venv build/lowest
	build/lowest/bin/python -m pip install --quiet --constraint build/lowest.txt --editable '.[dev,greeks,ocr]'
	build/lowest/bin/pytest -q --numprocesses 2 $(ARGS)

# For example: make bench ARGS='--only parsing --pdfs FOLDER'
bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.run $(ARGS)

fuzz: $(INSTALLED)
	$(BIN)/python -m benchmarks.fuzz $(ARGS)

# The files that are made from the code. Tests fail while one is out of date.
generated: $(INSTALLED)
	$(BIN)/python -m scripts.save_samples
	$(BIN)/occadj schema > docs/memo.schema.json
	$(BIN)/python -m scripts.warnings_page
	$(BIN)/python -m scripts.screenshot
	$(BIN)/python -m scripts.transcripts

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,greeks,ocr]'
	@touch $@
