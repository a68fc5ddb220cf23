# What depends on what in a run, from its panel to its summary. .stages/STAGE is a record that
# changes when the stage's program, flags, settings or named files do.

.DEFAULT_GOAL := results
.SECONDEXPANSION:

# Make runs a job on each core, so no library may start threads of its own.
export OPENBLAS_NUM_THREADS := 1
export OMP_NUM_THREADS := $(THREADS)

# A folder that has been moved or copied is reached by its full path.
ifneq ($(CURDIR),$(FOLDER))
out := $(if $(PREVIEW),'$(subst ','\'',$(CURDIR))',"$$OLDPWD")
endif

# $(call stage,COMMAND,MORE OPTIONS,INPUT if it is not the first prerequisite)
stage = cd $(start) && exec run-stage $(basename $1) $($(basename $1).manner) -- \
	$(call $1,$(or $3,$(out)/$<),$(out)/$@) $2

# The FROZEN runs are of earlier updates, and have no rules.
LIVE := $(filter-out $(FROZEN),$(RUNS))
each = $(LIVE:=/$1)

# The folders in which a model is fitted, and all that have a pattern.
SAMPLED := $(LIVE)
PATTERNED := $(LIVE)
SAMPLER_FLAGS :=

# Whether the nowcasts are pooled with a bridge equation's. Only the summaries then have them.
BRIDGED = $(and $(BRIDGES),$(HAS_TARGET))

# The runs that the results are made from. If some fail, ragged asks again with only the others.
FINISHED := $(RUNS)

# $(call ours,NAMES) are those that exist and that a study wrote. A folder of tables stands for the
# files in it that are ours.
TABLES_MARK := .written-by-study
ours = $(wildcard $(filter $(file <.stages/owned),$1))
ours_in = $(if $(call ours,$1),$(wildcard $(addprefix $1/,$(file <$1/$(TABLES_MARK)))))

# An earlier study may have chosen its factors, where this one does not.
OLD_CHOICE := $(if $(CHOOSES),,$(if $(call ours,choice),$(wildcard \
	$(addprefix choice/,pattern.h5 choice.json settings.json commands.txt *.log *.failed))))

# It sets RESULTS, the files of an earlier study that are OUTDATED once its SUCCESSORS exist,
# panel_of a run, FIRST_PANEL, SUMMARY_TABLES, and the KEPT_DRAWS that the results are made from.
include $(GRAPH)/$(RULES)
ifneq ($(CHOOSES),)
include $(GRAPH)/choice.mk
endif

# The stem is the run's folder, with the slash.

$(PATTERNED:=/pattern.h5): %pattern.h5: $$(call panel_of,$$*) .stages/pattern
	@$(call stage,pattern,$(if $(filter %/balanced/,$*),--balanced))

$(SAMPLED:=/precision.h5): %precision.h5: %pattern.h5 .stages/build-precision
	@$(call stage,build-precision)

$(SAMPLED:=/imputed.h5): %imputed.h5: %precision.h5 .stages/sample-missing
	@$(call stage,sample-missing)

$(SAMPLED:=/posterior.h5): %posterior.h5: %imputed.h5 .stages/$(SAMPLER)
	@$(call stage,$(SAMPLER),$(SAMPLER_FLAGS))

# The pooled draws are a copy of the posterior, and are kept only until they are summarised.
ifneq ($(BRIDGED),)
.SECONDARY: $(call each,bridged.h5)
$(call each,bridged.h5): %bridged.h5: %posterior.h5 .stages/bridge
	@$(call stage,bridge)
endif

$(call each,summary.h5): %summary.h5: %$(if $(BRIDGED),bridged,posterior).h5 .stages/summarize \
		$(if $(HAS_TARGET),.stages/bridge)
	@$(call stage,summarize,$(SUMMARY_TABLES))
	@$(if $(BRIDGED),rm -f $<)

# The absence of a secondary file is no reason to make it again.
ifeq ($(KEEP),summaries)
bulk_of = $(filter-out $(KEPT_DRAWS),$(foreach run,$1,\
	$(addprefix $(run)/,pattern.h5 precision.h5 imputed.h5 posterior.h5)))
.SECONDARY: $(call bulk_of,$(sort $(LIVE) $(SAMPLED)))
prune = rm -f $(call bulk_of,$1)
endif

.PHONY: results remove-outdated FORCE
results: $(RESULTS) $(if $(OUTDATED),remove-outdated)
	@$(or $(call prune,$(sort $(FINISHED) $(filter-out $(LIVE),$(SAMPLED)))),$(if $(PREVIEW),,true))

# One by one, and only once their successors exist.
remove-outdated: | $(SUCCESSORS)
	@rm -f $(OUTDATED)
	@$(if $(EMPTIED),rmdir --ignore-fail-on-non-empty $(EMPTIED))
EMPTIED := $(filter choice/ scores/,$(sort $(dir $(OUTDATED))))
