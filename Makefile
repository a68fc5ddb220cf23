# `make help` lists the targets and variables.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

# A -j on the command line wins over this.
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
MAKEFLAGS += --no-print-directory

# These must finish before anything else starts, so any other goals go to a second Make.
FIRST_GOALS := $(filter setup clean,$(MAKECMDGOALS))
LATER_GOALS := $(filter-out $(FIRST_GOALS),$(MAKECMDGOALS))

ifeq ($(FIRST_GOALS),)

include $(patsubst %,pipelines/build/%.mk,build test lint)
include pipelines/study.mk
include $(patsubst %,pipelines/paper/%.mk,monte-carlo paper)
include $(patsubst %,pipelines/build/%.mk,install packages bench coverage)

.PHONY: help
help:
	@cat $(patsubst %,pipelines/help/%.txt,targets variables build)

else

# These goals do without Python, R and the linters.
PRODUCT_GOALS := all library install fit demo vintages gdp-nowcasts \
	weekly-gdp weekly-gdp-simulated monthly-gdp
ONLY_PRODUCT := $(and $(LATER_GOALS),$(if $(filter-out $(PRODUCT_GOALS),$(LATER_GOALS)),,yes))

.PHONY: setup clean later $(LATER_GOALS)
setup:
	@pipelines/scripts/install-packages pipelines/packages.txt $(if $(ONLY_PRODUCT),,tests/packages.txt)
clean:
	$(RM) -r $(or $(BUILD),build)
$(LATER_GOALS): later
	@:
later: $(FIRST_GOALS)
	@$(MAKE) $(LATER_GOALS)

endif
