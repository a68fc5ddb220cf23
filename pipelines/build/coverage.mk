# Which lines of the C code the tests run.

COVERAGE := $(BUILD)/coverage
SUITES = unit cli pipeline

.PHONY: coverage coverage-report
coverage:
	[ ! -d $(COVERAGE) ] || find $(COVERAGE) -name '*.gcda' -delete
	+$(MAKE) --keep-going $(SUITES:%=test-%) BUILD=$(COVERAGE) CFLAGS='-Og --coverage'; \
		status=$$?; $(MAKE) coverage-report && exit $$status

# The counts add up over every run of $(COVERAGE)/bin's tools, until `make coverage` clears them.
coverage-report:
	mkdir -p $(COVERAGE)/html
	gcovr --filter libcommon/ --filter tools/ --txt $(COVERAGE)/lines.txt --print-summary \
		--html-details $(COVERAGE)/html/index.html $(COVERAGE)/obj
	find $(COVERAGE)/obj/libcommon $(COVERAGE)/obj/tools -name '*.gcno' \
		-exec gcov --branch-probabilities --stdout {} + 2>/dev/null | \
		awk -v list=$(COVERAGE)/errors.txt -f tests/errors_never_run.awk
	echo 'see lines.txt, errors.txt and html/index.html in $(COVERAGE)'
