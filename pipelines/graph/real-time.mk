# The real-time study: a model is fitted for each vintage and panel.

include $(GRAPH)/vintages.mk

NEWS := $(if $(LATER),news.h5) $(if $(HAS_TARGET),$(LATER:=/news.h5))
SCORES := $(if $(UNBALANCED),scores.h5)
SUCCESSORS := realtime.csv $(if $(HAS_TARGET),nowcasts.csv)
RESULTS := $(SUCCESSORS) $(NEWS) $(SCORES) report.html $(if $(CHOOSES),settings.json)
OUTDATED := $(strip $(filter-out $(RESULTS) $(GIVEN_SETTINGS),\
		$(call ours,nowcasts.csv history.csv news.h5 scores.h5 settings.json) $(wildcard $(FINISHED:=/news.h5))) \
	$(if $(HAS_TARGET),,$(wildcard $(FINISHED:=/nowcasts.csv))) \
	$(if $(and $(HAS_TARGET),$(SCORES)),,$(call ours_in,scores)) $(OLD_CHOICE))

include $(GRAPH)/over-vintages.mk

news.h5: $(addsuffix /$(DRAWS),$(lastword $(EARLIER)) $(lastword $(LATER))) .stages/news .stages/runs
	-@$(call stage,news,,$(out)/$< $(out)/$(word 2,$^))
