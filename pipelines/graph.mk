# What depends on what, in every study. It is read after the plan that plan-study writes, which sets
#     RUNS          the folder of each run, or . for a study of one run
#     SAMPLER       gibbs-dfm or gibbs-var
#     RESUMES       whether the sampler takes --checkpoint
#     PREVIEW       whether this is make -n, which shows the results as if every run had finished
#     CHOOSES       whether a setting is "auto"
#     RESULTS_MK    the rules that make this kind of study's panels and, from its runs, its results
#     out           OUT, quoted for the shell
#     STAGE, STAGE.options    the words before and after "INPUT -o OUTPUT", for each stage
# .stages/STAGE is a record that changes when the stage's command, settings or named files do.
#
# Make works inside OUT, so that no target has a user's spaces or punctuation in its name. Each line
# of a recipe is one command, which runs in the folder where the user started.
SHELL := $(GRAPH_FOLDER)/from-start
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDEXPANSION:

# $(call stage,NAME,MORE OPTIONS,INPUT if not the first prerequisite). A stage that fails leaves no
# target, and neither do those after it; Make goes on, and the results are of the FINISHED runs.
stage = $(PIPELINES)/run-stage $1 $($1) $(or $3,$(out)/$<) -o $(out)/$@ $($1.options) $2

each = $(RUNS:=/$1)
FINISHED = $(if $(PREVIEW),$(RUNS),$(patsubst %/$(LAST),%,$(wildcard $(call each,$(LAST)))))

# It sets LAST, the file that ends a run; PANEL_FILES, and panel_of a run; RESULTS, and which of an
# earlier study's are OUTDATED; SUMMARY_TABLES and KEPT_DRAWS.
include $(RESULTS_MK) $(if $(CHOOSES),choice.mk)

# A run. The stem is its folder, with the slash.

$(call each,pattern.h5): %pattern.h5: $$(call panel_of,$$*) .stages/pattern
	@$(call stage,pattern,$(if $(filter %/balanced/,$*),--balanced),$(pattern_input))

$(call each,precision.h5): %precision.h5: %pattern.h5 .stages/build-precision
	@$(call stage,build-precision)

$(call each,imputed.h5): %imputed.h5: %precision.h5 .stages/sample-missing
	@$(call stage,sample-missing)

checkpoint = $(if $(RESUMES),--checkpoint $(out)/$*$(SAMPLER).checkpoint)
$(call each,posterior.h5): %posterior.h5: %imputed.h5 .stages/$(SAMPLER)
	@$(call stage,$(SAMPLER),$(checkpoint) --threads $(THREADS))

$(call each,summary.h5): %summary.h5: %posterior.h5 .stages/summarize
	@$(call stage,summarize,$(SUMMARY_TABLES))

# The goals of schedule.mk. A result that this study cannot make must not stay from an earlier one.

.PHONY: panels runs prune results FORCE
panels: $(PANEL_FILES)
runs: $(call each,$(LAST))
results: $(RESULTS) $(if $(OUTDATED),remove-outdated)
panels runs prune results:
	@$(if $(PREVIEW),,true)

.PHONY: remove-outdated
remove-outdated:
	@rm -r $(addprefix $(out)/,$(OUTDATED))

# In place of `stage`, this makes a dry run list the runs that have work to do.
name_if_pending = $(if $(filter $(LAST),$(@F)),pending $(@D))

# The absence of a secondary file is no reason to make it again.
ifeq ($(KEEP),summaries)
BULK := pattern.h5 precision.h5 imputed.h5 posterior.h5
.SECONDARY: $(foreach file,$(BULK),$(call each,$(file)))
PRUNED := $(filter-out $(KEPT_DRAWS),$(foreach file,$(BULK),$(FINISHED:=/$(file))))
prune: remove-bulk
.PHONY: remove-bulk
remove-bulk:
	@rm -f $(addprefix $(out)/,$(PRUNED))
endif
