# What depends on what, for the VINTAGES and PANELS under OUT. run-study prepares the sources:
# each vintage's CSV, and a record of each stage that changes when its command or settings do.

.DELETE_ON_ERROR:
.SUFFIXES:

STAGE := $(dir $(lastword $(MAKEFILE_LIST)))run-stage
RECORD := $(OUT)/.stages
RUNS := $(foreach vintage,$(VINTAGES),$(PANELS:%=$(OUT)/$(vintage)/%))

# Within a recipe for a run's file.
panel = $(notdir $(@D))
vintage = $(notdir $(patsubst %/,%,$(dir $(@D))))

.PHONY: runs
runs: $(RUNS:=/latest.csv)
	@:

.SECONDEXPANSION:

$(VINTAGES:%=$(OUT)/%/panel.h5): $(OUT)/%/panel.h5: $(OUT)/$$*/$$*.csv $(RECORD)/transform
	@$(STAGE) transform $< $@

$(RUNS:=/pattern.h5): %/pattern.h5: $$(dir $$*)panel.h5 $(RECORD)/pattern
	@$(STAGE) pattern $< $@ $(if $(filter balanced,$(panel)),--balanced)

$(RUNS:=/precision.h5): %/precision.h5: %/pattern.h5 $(RECORD)/build-precision
	@$(STAGE) build-precision $< $@

$(RUNS:=/imputed.h5): %/imputed.h5: %/precision.h5 $(RECORD)/sample-missing
	@$(STAGE) sample-missing $< $@

$(RUNS:=/posterior.h5): %/posterior.h5: %/imputed.h5 $(RECORD)/gibbs-dfm
	@echo "estimating $(vintage) $(panel)"
	@$(STAGE) gibbs-dfm $< $@ --threads $(THREADS)

$(RUNS:=/summary.h5): %/summary.h5: %/posterior.h5 $(RECORD)/summarize
	@$(STAGE) summarize $< $@

$(RUNS:=/latest.csv): %/latest.csv: %/summary.h5 $(RECORD)/realtime
	@$(STAGE) realtime $< $@ --vintage $(vintage) --panel $(panel)

# Once the runs are made, run-study names the FINISHED ones and the PAIR whose news is wanted.

$(OUT)/news.h5: $(PAIR:%=$(OUT)/%/posterior.h5) $(RECORD)/news
	@$(STAGE) news $< $@ $(word 2,$^)

$(OUT)/scores.h5: $(patsubst %,$(OUT)/%/posterior.h5,$(filter %/unbalanced,$(FINISHED))) \
		$(wildcard $(VINTAGES:%=$(OUT)/%/panel.h5)) $(RECORD)/score
	@$(STAGE) score $(OUT) $@ --from $(firstword $(VINTAGES)) --to $(lastword $(VINTAGES))

$(OUT)/report.html: $(FINISHED:%=$(OUT)/%/summary.h5) $(RECORD)/report \
		$(wildcard $(OUT)/news.h5 $(OUT)/scores.h5)
	@report --quiet $(OUT) $(RUNS:$(OUT)/%=--run %)
