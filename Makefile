PYTHON ?= python3
BIN := .venv/bin
# Packages are compiled when first imported. Many images forbid keeping that, and each process would then do it again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: train lint test test-all check-gpu check-install check-slurm

train: .venv/installed
	$(BIN)/python train.py task=tense

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# The encoders download while the linters run.
test: .venv/installed
	$(MAKE) --no-print-directory --jobs 2 lint .venv/encoders
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder -m "not slow"

test-all: test
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 -m slow

check-gpu: .venv/installed
	@$(BIN)/python -c 'import sys, torch; sys.exit(0 if torch.cuda.is_available() else "No CUDA GPU was found, so nothing was checked.")'
	HF_HUB_OFFLINE=1 LEARNERFIX_TEST_DEVICE=cuda $(BIN)/pytest tests/tasks/test_on_a_device.py \
		tests/tasks/grammar/test_distillation.py tests/tasks/rerank/test_cross_encoder.py

check-install:
	PYTHON=$(PYTHON) tests/check_install.sh

check-slurm: .venv/installed
	PATH="$(abspath $(BIN)):$$PATH" tests/check_slurm.sh

.venv/encoders: .venv/installed
	OMP_NUM_THREADS=1 $(BIN)/learnerfix fetch correct correct-fast proofread
	touch $@

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --no-compile --constraint constraints.txt --editable ".[dev]"
	touch $@
