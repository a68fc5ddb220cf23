# Formatting and static analysis of all code, tests included. Any finding is an error.

C_FILES := $(sort $(shell find libcommon tools pipelines tests docs -name '*.[ch]'))
SHELL_FILES = $(shell grep -rlE '^\#(!.*| shellcheck shell=)bash' pipelines tests .ci)
PRODUCT_PYTHON = $(shell find . -name '*.py' -not -path './tests/*' -not -path './$(BUILD)/*' \
	-not -path './vintages/*' -not -path './tools/python/*')
TIDIED := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# The analyser's default of 225000 nodes a function takes minutes over numerical loops.
TIDY_FLAGS = -std=gnu11 -fopenmp -Itests -I$(API) \
	-Xclang -analyzer-config -Xclang max-nodes=30000

.PHONY: lint lint-format lint-tidy lint-shell lint-python format
lint: lint-format lint-shell lint-python lint-tidy
lint-tidy: $(TIDIED)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

format:
	@clang-format -i $(C_FILES)

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(ALL_CPPFLAGS) $(TIDY_FLAGS) >$@ 2>&1 || { cat $@; exit 1; }

lint-shell:
	shellcheck --external-sources --source-path=SCRIPTDIR $(SHELL_FILES)

lint-python:
	$(PYTHON) -m flake8 tests $(PRODUCT_PYTHON)
	$(if $(PRODUCT_PYTHON),$(PYTHON) -m mypy --ignore-missing-imports $(PRODUCT_PYTHON))
