# The test suites. Each can be run alone; `make test` runs every test, side by side.

# Debian's own interpreter is the one that sees Debian's python3-* packages.
PYTHON ?= /usr/bin/python3
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
# One log for each C program and one JUnit file for each pytest suite, counted by .ci/run.
REPORTS := $(BUILD)/reports

C_TEST_SOURCES := $(wildcard tests/unit/*.c tests/statistical/*.c)
C_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c tests/statistical/test_*.c))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out $(C_TESTS:$(BUILD)/%=%.c),$(C_TEST_SOURCES)))
C_TEST_RUNS := $(C_TESTS:$(BUILD)/%=run/%)

.PHONY: test test-c test-unit test-cli test-statistical test-pipeline test-sanitized $(C_TEST_RUNS)
# The longest come first. test-sanitized and test-resources between them run all of test-cli.
test: test-sanitized test-pipeline test-statistical test-resources test-c
test-c: $(C_TEST_RUNS)
test-unit: $(filter run/tests/unit/%,$(C_TEST_RUNS))

.PHONY: test-programs sanitized-tools
test-programs: sanitized-tools $(TOOLS) $(C_TESTS) | $(REPORTS)

$(BUILD)/obj/tests/%.o: ALL_CPPFLAGS += -Itests

$(BUILD)/libtests.a: $(TEST_SUPPORT)
	$(RM) $@
	$(AR) qcs $@ $^

$(C_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/libtests.a $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ -lcmocka $(ALL_LDLIBS) -o $@

$(C_TEST_RUNS): run/%: $(BUILD)/% | $(REPORTS)
	@$< >$(REPORTS)/$(subst /,-,$*).log 2>&1; status=$$?; \
		cat $(REPORTS)/$(subst /,-,$*).log; exit $$status

# $(call pytest,folder of tests,folder of tools)
pytest = RAGGED_BIN=$(abspath $2) $(PYTHON) -m pytest --junitxml=$(REPORTS)/$@.xml $1

test-cli test-statistical test-pipeline: test-%: $(TOOLS) | $(REPORTS)
	$(if $(wildcard tests/$*/test_*.py),$(call pytest,tests/$*,$(BIN)))

# These limit or preload into a tool, which the sanitizer does not allow.
.PHONY: test-resources
test-resources: $(TOOLS) | $(REPORTS)
	$(call pytest,tests/cli/test_resources.py,$(BIN))

# -g1 keeps the line numbers of a report, and compiles much sooner than -g. Fixed addresses and static
# run-time libraries spare the loader work in each of the many short runs.
sanitized-tools:
	+$(MAKE) $(TOOLS:$(BUILD)/%=$(BUILD)/sanitized/%) BUILD=$(BUILD)/sanitized \
		CFLAGS='-O1 -g1 -fno-pie $(SANITIZE)' LDFLAGS='-no-pie -static-libasan -static-libubsan'

# As a prerequisite, sanitized-tools would send this suite to the back of Make's queue.
test-sanitized: | $(REPORTS)
	+$(MAKE) sanitized-tools
	$(call pytest,tests/cli,$(BUILD)/sanitized/bin)

# Not part of `test`: it starts Slurm's daemons, which takes root.
.PHONY: test-cluster
test-cluster: $(TOOLS) | $(REPORTS)
	pipelines/scripts/install-packages tests/cluster/packages.txt
	tests/cluster/with-slurm env $(call pytest,tests/cluster,$(BIN))

$(REPORTS):
	mkdir -p $@
