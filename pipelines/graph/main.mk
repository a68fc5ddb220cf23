# Included by the plan of every study, OUT/Makefile. Make works inside OUT, so that no target has a
# user's spaces or punctuation in its name.

PREVIEW := $(strip $(foreach flag,n q t,$(findstring $(flag),$(firstword -$(MAKEFLAGS)))))
SHELL := bash
MAKEFLAGS += --no-builtin-rules

ifeq ($(PREVIEW)$(filter command,$(origin DRIVEN)),)

# Started by hand. ragged locks the folder, has the rules run, and says how the study ended.
.PHONY: resume $(MAKECMDGOALS)
resume:
	+@exec $(bin)/ragged --resume --from-make='$(MAKE)' $(filter-out resume,$(MAKECMDGOALS))
$(filter-out resume,$(MAKECMDGOALS)): resume
	@:

else

include $(GRAPH)/runs.mk

endif
