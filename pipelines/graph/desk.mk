# `update` and `backtest`: each vintage's run is an update of the last fit. The plan also sets FITS,
# the folder of each run's fit. For an update it may set ORIGIN, the vintage of the fit in OUT itself,
# and LAST_FIT, from which a refit starts.

HAS_TARGET := yes
include $(GRAPH)/vintages.mk

BACKTEST := $(filter backtest,$(STUDY))
ORIGIN_RUN := $(if $(filter file,$(origin ORIGIN)),$(ORIGIN)/unbalanced)
UPDATED := $(filter-out $(ORIGIN_RUN),$(LIVE))
SAMPLED := $(filter $(UPDATED:%/unbalanced=%/fit),$(sort $(FITS)))
PATTERNED := $(sort $(SAMPLED) $(UPDATED))
TRANSFORMED := $(UPDATED:/unbalanced=)
TRANSFORM_FLAGS = $(and $(BACKTEST),$(source),--vintage $*)
SAMPLER_FLAGS := $(if $(filter file,$(origin LAST_FIT)),--start-from $(out)/$(LAST_FIT)/posterior.h5)
KEPT_DRAWS += $(SAMPLED:=/posterior.h5)

NEWS := $(LATER:=/news.h5)
SCORES := $(if $(BACKTEST),scores.h5)
SUCCESSORS := history.csv realtime.csv nowcasts.csv
RESULTS := $(SUCCESSORS) $(SCORES) report.html $(if $(BACKTEST),settings.json)
OUTDATED := $(if $(BACKTEST),$(strip $(call ours,news.h5) $(OLD_CHOICE) \
	$(wildcard $(firstword $(FINISHED))/news.h5)))

include $(GRAPH)/over-vintages.mk

# An empty file, as .fit-2020-04, says which fit a run is of.
FIT_MARKS := $(join $(RUNS:=/.fit-),$(FITS:/fit=))
$(call depend_live,$(RUNS:=/posterior.h5),$(FITS:=/posterior.h5))
$(call depend_live,$(RUNS:=/posterior.h5),$(FIT_MARKS))
$(FIT_MARKS):
	@$(call mark,.fit-)

$(UPDATED:=/posterior.h5): %posterior.h5: %pattern.h5 .stages/update-posterior
	@$(call stage,update-posterior,,$(out)/$(filter %posterior.h5,$^) $(out)/$<)

ifneq ($(ORIGIN_RUN),)
$(ORIGIN_RUN)/posterior.h5: posterior.h5 .stages/update-posterior
	@$(call stage,update-posterior,,$(out)/$< $(out)/$<)
endif

$(call depend_live,$(LATER:=/history.csv),$(NEWS))
$(call depend_live,$(LEADING:=/history.csv),$(SINCE))
$(call each,history.csv): %history.csv: %latest.csv .stages/history
	@$(call stage,history,--vintage $(*:/unbalanced/=) $(news_flag),$(out)/$*summary.h5)
# realpath looks at the disk, where wildcard would remember it from before the news failed.
news_flag = $(and $(filter $*%,$(NEWS)),$(PREVIEW)$(realpath $*news.h5),--news $(out)/$*news.h5)

history.csv: $(FINISHED:=/history.csv) .stages/runs
report.html: history.csv
