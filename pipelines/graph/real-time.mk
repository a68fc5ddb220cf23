# The real-time study: a run for each vintage and panel, as 2020-05/unbalanced, and the tables, news,
# scores and report of them all.

VINTAGES := $(sort $(patsubst %/,%,$(dir $(RUNS))))
FIRST_PANEL := $(firstword $(VINTAGES))/panel.h5
panel_of = $(dir $(1:/=))panel.h5
SUMMARY_TABLES :=

# $(call earlier,LIST) and $(call later,LIST) lack its last and its first, so they pair neighbours.
later = $(wordlist 2,$(words $1),$1)
earlier = $(filter-out $(lastword $1),$1)
# $(call depend,TARGETS,PREREQUISITES) pairs them one to one.
depend = $(foreach rule,$(join $(1:=:),$2),$(eval $(rule)))

# The report leads with the latest vintage, of all series if it can, and reads that run's draws.
LATEST := $(dir $(lastword $(FINISHED)))
KEPT_DRAWS := $(addsuffix /posterior.h5,$(filter $(LATEST)%,$(FINISHED)))
DRAWS := $(if $(filter summaries,$(KEEP)),summary.h5,posterior.h5)
UNBALANCED := $(filter %/unbalanced,$(FINISHED))
LEADING := $(if $(filter $(LATEST)unbalanced,$(FINISHED)),$(UNBALANCED),\
	$(filter %/balanced,$(FINISHED)))
LATER := $(call later,$(LEADING))
EARLIER := $(call earlier,$(LEADING))

NEWS := $(if $(LATER),news.h5) $(if $(HAS_TARGET),$(LATER:=/news.h5))
SCORES := $(if $(UNBALANCED),scores.h5)
SUCCESSORS := realtime.csv $(if $(HAS_TARGET),nowcasts.csv)
RESULTS := $(SUCCESSORS) $(NEWS) $(SCORES) report.html $(if $(CHOOSES),settings.json)
OUTDATED := $(strip $(filter-out $(RESULTS) $(GIVEN_SETTINGS),\
		$(call ours,nowcasts.csv news.h5 scores.h5 settings.json) $(wildcard $(FINISHED:=/news.h5))) \
	$(if $(HAS_TARGET),,$(wildcard $(FINISHED:=/nowcasts.csv))) \
	$(if $(and $(HAS_TARGET),$(SCORES)),,$(call ours_in,scores)) $(OLD_CHOICE))
include $(GRAPH)/report.mk

# .stages/added-YYYY-MM records the files that the settings name through {vintage}.
$(VINTAGES:=/panel.h5): %/panel.h5: $$*/$$*.csv .stages/transform $$(wildcard .stages/added-$$*)
	@$(call stage,transform)

# With several jobs Make would start every run before it finished one, and hold all their draws on
# the disk. So each run waits for its turn, a job that follows the turn of the run before: Make
# then lets in one run each time that it goes through the graph, and serves the earlier ones first.
TURNS := $(RUNS:%=turn/%)
.PHONY: $(TURNS)
$(call depend,$(call later,$(TURNS)),$(call earlier,$(TURNS)))
$(call each,pattern.h5): %/pattern.h5: | turn/%
$(TURNS):
	@$(if $(PREVIEW),,true)

run_names = --vintage $(subst /, --panel ,$(@D))

$(call each,latest.csv): %latest.csv: %summary.h5 .stages/realtime $(if $(HAS_TARGET),%nowcasts.csv)
	@$(call stage,realtime,$(run_names))
	@$(call prune,$(@D))
	@$(if $(PREVIEW),,ragged --ended $(@D))

$(call each,nowcasts.csv): %nowcasts.csv: %summary.h5 .stages/realtime
	@$(call stage,realtime,$(run_names) --nowcasts)

# A record of which runs were asked for and which finished. While any fails, it is always new.
ROLL := $(strip $(RUNS) finished $(FINISHED))
UNCHANGED := $(if $(filter-out $(FINISHED),$(RUNS)),,$(findstring <$(ROLL)>,<$(file <.stages/runs)>))
.stages/runs: $(if $(UNCHANGED),,FORCE) | $(FINISHED:=/latest.csv)
	@echo $(ROLL) >$@

realtime.csv: $(FINISHED:=/latest.csv) .stages/runs
nowcasts.csv: $(FINISHED:=/nowcasts.csv) .stages/runs
realtime.csv nowcasts.csv:
	@ragged --join $@ $(filter %.csv,$^)

# The report does without the news and the scores if they fail.

news.h5: $(addsuffix /$(DRAWS),$(lastword $(EARLIER)) $(lastword $(LATER))) .stages/news .stages/runs
	-@$(call stage,news,,$(out)/$< $(out)/$(word 2,$^))

# Each run's news since the run before it. An empty file, as .since-2020-04, says which that was.
SINCE := $(join $(LATER:=/.since-),$(patsubst %/,%,$(dir $(EARLIER))))
$(call depend,$(LATER:=/news.h5),$(EARLIER:=/summary.h5))
$(call depend,$(LATER:=/news.h5),$(SINCE))
$(LATER:=/news.h5): %news.h5: %summary.h5 .stages/news
	-@$(call stage,news,,$(out)/$(filter-out $<,$(filter %.h5,$^)) $(out)/$<)
$(SINCE):
	@mkdir -p $(@D) && rm -f $(@D)/.since-* && touch $@

scores.h5: $(UNBALANCED:=/$(DRAWS)) $(sort $(foreach run,$(FINISHED),$(call panel_of,$(run)/))) \
		.stages/score .stages/runs \
		$(if $(HAS_TARGET),$(if $(wildcard scores/$(TABLES_MARK)),,FORCE))
	-@$(call stage,score,$(VINTAGES:%=--vintage %) $(if $(HAS_TARGET),--csv $(out)/scores),$(out))

report.html: $(FINISHED:=/summary.h5) $(KEPT_DRAWS) $(NEWS) $(SCORES) .stages/runs
