# The tests and linters of the packages for Python and R. R CMD check, a test, is R's linter.

.PHONY: test-packages lint-packages
test: test-packages
lint: lint-packages

test-packages: $(TOOLS) $(SHARED_LIBRARY) | $(BUILD)/reports
	$(call pytest,tests/packages,$(BIN))

lint-packages:
	$(PYTHON) -m flake8 tools/python
	cd tools/python && $(PYTHON) -m mypy --cache-dir=$(abspath $(BUILD))/mypy-packages ragged
