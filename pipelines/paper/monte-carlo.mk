# The paper's Monte Carlo study, and the VAR's benchmark. See docs/methods/paper.md.

# Datasets of each design; sweeps of each chain, a quarter of them warm-up; the smoother's draws on
# each dataset; and processes, by default one for each core.
REPLICATIONS ?= 100
SWEEPS ?= 640
SMOOTHER_DRAWS ?= 4
PROCESSES =
MONTE_CARLO_OUT ?= $(BUILD)/monte-carlo
export MONTE_CARLO_OUT

MONTE_CARLO := pipelines/paper/monte_carlo
TIME_VAR := $(BUILD)/paper/time-var
# One thread throughout, so that CPU times are those of one core.
VAR_BENCH := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 PYTHONPATH=$(MONTE_CARLO):docs/examples \
	PATH="$(abspath $(BIN)):$(abspath $(dir $(TIME_VAR))):$$PATH" $(PYTHON) -B

$(TIME_VAR): $(BUILD)/obj/$(MONTE_CARLO)/time_var.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

.PHONY: monte-carlo bench-var bench-library
monte-carlo: $(TOOLS) $(TIME_VAR)
	@$(VAR_BENCH) $(MONTE_CARLO)/experiment.py --replications $(REPLICATIONS) --sweeps $(SWEEPS) \
		--smoother-draws $(SMOOTHER_DRAWS) $(PROCESSES:%=--processes %) --out="$$MONTE_CARLO_OUT"

bench-var: $(TOOLS) $(TIME_VAR)
	@$(VAR_BENCH) tests/bench/bench_var.py

bench-library: $(TOOLS) $(TIME_VAR) $(SHARED_LIBRARY)
	@PKG_CONFIG_PATH=$(abspath $(BUILD))/lib/pkgconfig CC='$(CC)' $(VAR_BENCH) tests/bench/library.py
