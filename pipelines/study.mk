# The studies as targets of Make. Each hands its variables to `ragged`, which plans it and has the
# rules of graph/ run. This file also works alone, from any folder:
#     make -f /path/to/study.mk -j 4 vintages BIN=/path/to/tools DATA=...

PIPELINES := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
BIN ?= $(PIPELINES)/../build/bin

# Other targets read these too. They are set with = so that the environment's are ignored.
DATA =
OUT = vintages/results
RAW = vintages/raw

quote = '$(subst ','\'',$1)'
ragged = $(call quote,$(BIN)/ragged)

# The study's variables that a Makefile or the command line has set, as words for the shell.
given_variables = $(foreach name,$(subst =,,$(shell $(ragged) --list-variables)),\
	$(if $(filter file command override,$(origin $(name))),$(call quote,$(name)=$($(name)))))
run_study = exec $(ragged) $@ --from-make=$(call quote,$(MAKE)) $(given_variables)
without_tools = echo there is no $(ragged): build the tools, or give their folder as BIN=; \
	$(if $(findstring n,$(firstword -$(MAKEFLAGS))),true,false)

STUDIES := vintages demo fit backtest gdp-nowcasts weekly-gdp weekly-gdp-simulated monthly-gdp
.PHONY: $(STUDIES)
$(filter-out vintages,$(STUDIES)): OUT = vintages/$@

# MAKEOVERRIDES is emptied so that a value is expanded here alone. Under -n, -q or -t, ragged only
# shows the commands.
$(STUDIES): MAKEOVERRIDES :=
$(STUDIES): $(TOOLS)
	+@$(if $(shell test -x $(ragged) && echo built),$(run_study),$(without_tools))
