# The factor model's benchmarks and its long calibration.
# See docs/methods/speed.md and docs/methods/modes.md.

BENCH_DATA = $(or $(DATA),$(RAW))
BENCH = PATH=$(abspath $(BIN)):$(abspath $(BUILD)/tests/bench):"$$PATH" OPENBLAS_NUM_THREADS=1 \
	$(PYTHON) tests/bench/$1.py "$(BENCH_DATA)"
CALIBRATION := $(BUILD)/tests/statistical/test_dfm_calibration
EFFORT = 30
COMPARED = 2020-02 2021-06 2022-09

.PHONY: bench-nowcasts bench bench-mixing bench-scaling bench-masses bench-gaps bench-update calibrate
bench: $(TOOLS) $(BUILD)/tests/bench/sweeps
	@$(call BENCH,speed)

bench-masses: $(BUILD)/tests/bench/masses
bench-mixing bench-scaling bench-masses bench-gaps bench-update: bench-%: $(TOOLS)
	@$(call BENCH,$*)

.PHONY: bench-abroad bench-hopp
bench-abroad bench-hopp: bench-%: $(TOOLS)
	@$(call BENCH,abroad) $* $(BUILD)/bench-cache

bench-nowcasts: $(TOOLS)
	@PATH=$(abspath $(BIN)):"$$PATH" OPENBLAS_NUM_THREADS=1 \
		$(PYTHON) tests/bench/nowcasts.py $(OUT) $(COMPARED)

.PHONY: bench-bands
bench-bands: $(TOOLS)
	@RAGGED_BIN=$(abspath $(BIN)) $(PYTHON) tests/bench/bands.py $(OUT)

calibrate: $(CALIBRATION)
	RAGGED_EFFORT=$(EFFORT) $<

$(BUILD)/tests/bench/sweeps $(BUILD)/tests/bench/masses: $(BUILD)/%: $(BUILD)/obj/%.o \
		$(BUILD)/libtests.a $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

# For tests/statistical/test_mutants.py, which needs these built and kept.
test-statistical: $(CALIBRATION)
ifdef MUTANT
$(MUTANT): $(MUTANT).c
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $< $(BUILD)/obj/tests/statistical/test_dfm_calibration.o \
		$(BUILD)/libtests.a $(LIBRARY) -lcmocka $(ALL_LDLIBS) -o $@
endif
