# `fit`: one run, with its tables and report.

include $(GRAPH)/one-run.mk
KEPT_DRAWS := ./posterior.h5
RESULTS := report.html settings.json $(if $(HAS_TARGET),nowcasts.csv)
OUTDATED := $(strip $(call ours,$(filter-out $(RESULTS),$(GDP_PATH_FILES) nowcasts.csv \
	realtime.csv history.csv news.h5 scores.h5)) $(call ours_in,scores) $(OLD_CHOICE))
include $(GRAPH)/report.mk

report.html: summary.h5 posterior.h5

nowcasts.csv: summary.h5 .stages/realtime
	@$(call stage,realtime,--nowcasts)
