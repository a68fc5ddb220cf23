# The rules of a study of several vintages: its panels, and the tables, news, scores and report of
# all its runs.

include $(GRAPH)/report.mk

# .stages/added-YYYY-MM records the files that the settings name through {vintage}.
$(TRANSFORMED:=/panel.h5): %/panel.h5: $(if $(source),,$$*/$$*.csv) .stages/transform \
		$$(wildcard .stages/added-$$*)
	@$(call stage,transform,$(TRANSFORM_FLAGS),$(source))

# With several jobs Make would start every run before it finished one, and hold all their draws on
# the disk. So each run waits for its turn, a job that follows the turn of the run before: Make
# then lets in one run each time that it goes through the graph, and serves the earlier ones first.
TURNS := $(PATTERNED:%=turn/%)
.PHONY: $(TURNS)
$(call depend,$(call later,$(TURNS)),$(call earlier,$(TURNS)))
$(PATTERNED:=/pattern.h5): %/pattern.h5: | turn/%
$(TURNS):
	@$(if $(PREVIEW),,true)

run_names = --vintage $(subst /, --panel ,$(@D))

$(call each,latest.csv): %latest.csv: %summary.h5 .stages/realtime $(if $(HAS_TARGET),%nowcasts.csv)
	@$(call stage,realtime,$(run_names))
	@$(call prune,$(@D))
	@$(if $(PREVIEW)$(filter update,$(STUDY)),,ragged --ended $(@D))

$(call each,nowcasts.csv): %nowcasts.csv: %summary.h5 .stages/realtime
	@$(call stage,realtime,$(run_names) --nowcasts)

# A record of which runs were asked for and which finished. While any fails, it is always new.
ROLL := $(strip $(RUNS) finished $(FINISHED))
UNCHANGED := $(if $(filter-out $(FINISHED),$(RUNS)),,$(findstring <$(ROLL)>,<$(file <.stages/runs)>))
.stages/runs: $(if $(UNCHANGED),,FORCE) | $(FINISHED:=/latest.csv)
	@echo $(ROLL) >$@

realtime.csv: $(FINISHED:=/latest.csv) .stages/runs
nowcasts.csv: $(FINISHED:=/nowcasts.csv) .stages/runs
realtime.csv nowcasts.csv history.csv:
	@ragged --join $@ $(filter %.csv,$^)

# The report does without the news and the scores if they fail.

# Each run's news since the run before it. An empty file, as .since-2020-04, says which that was.
SINCE := $(join $(LEADING:=/.since-),start $(patsubst %/,%,$(dir $(EARLIER))))
$(call depend_live,$(LATER:=/news.h5),$(EARLIER:=/summary.h5))
$(call depend_live,$(LATER:=/news.h5),$(call later,$(SINCE)))
$(filter $(LIVE:=/%),$(LATER:=/news.h5)): %news.h5: %summary.h5 .stages/news
	-@$(call stage,news,,$(out)/$(filter-out $<,$(filter %.h5,$^)) $(out)/$<)
$(SINCE):
	@$(call mark,.since-)

scores.h5: $(UNBALANCED:=/$(DRAWS)) $(sort $(foreach run,$(FINISHED),$(call panel_of,$(run)/))) \
		.stages/score .stages/runs \
		$(if $(HAS_TARGET),$(if $(wildcard scores/$(TABLES_MARK)),,FORCE))
	-@$(call stage,score,$(VINTAGES:%=--vintage %) $(if $(HAS_TARGET),--csv $(out)/scores),$(out))

report.html: $(FINISHED:=/summary.h5) $(KEPT_DRAWS) $(NEWS) $(SCORES) .stages/runs
