# The names in a study of several vintages, whose runs are as 2020-05/unbalanced.

VINTAGES := $(sort $(patsubst %/,%,$(dir $(RUNS))))
FIRST_PANEL := $(dir $(firstword $(RUNS)))panel.h5
panel_of = $(dir $(1:/=))panel.h5
SUMMARY_TABLES :=
TRANSFORMED := $(VINTAGES)
TRANSFORM_FLAGS :=

# $(call earlier,LIST) and $(call later,LIST) lack its last and its first, so they pair neighbours.
later = $(wordlist 2,$(words $1),$1)
earlier = $(filter-out $(lastword $1),$1)
# $(call depend,TARGETS,PREREQUISITES) pairs them one to one; depend_live, only for live runs.
depend = $(foreach rule,$(filter $(or $3,%),$(join $(1:=:),$2)),$(eval $(rule)))
depend_live = $(if $(LIVE),$(call depend,$1,$2,$(LIVE:=/%)))
# $(call mark,PREFIX) makes the target the one empty file of that prefix in its folder.
mark = mkdir -p $(@D) && rm -f $(@D)/$1* && touch $@

# The report leads with the latest vintage, of all series if it can, and reads that run's draws.
LATEST := $(dir $(lastword $(FINISHED)))
KEPT_DRAWS := $(addsuffix /posterior.h5,$(filter $(LATEST)%,$(FINISHED)))
DRAWS := $(if $(BRIDGED)$(filter summaries,$(KEEP)),summary.h5,posterior.h5)
UNBALANCED := $(filter %/unbalanced,$(FINISHED))
LEADING := $(if $(filter $(LATEST)unbalanced,$(FINISHED)),$(UNBALANCED),\
	$(filter %/balanced,$(FINISHED)))
LATER := $(call later,$(LEADING))
EARLIER := $(call earlier,$(LEADING))
