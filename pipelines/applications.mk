# GDP by the week, by the month and in real time. This file also works alone, from any folder:
#     make -f /path/to/applications.mk weekly-gdp BIN=/path/to/tools DATA=...

ifneq ($(origin PIPELINES),file)
include $(dir $(lastword $(MAKEFILE_LIST)))study.mk
endif

GDP =
INDEXES =
GIBBS_VAR = gibbs-var
FRED_SERIES_URL = https://fred.stlouisfed.org
export GDP INDEXES GIBBS_VAR FRED_SERIES_URL

VAR_APPLICATIONS := weekly-gdp weekly-gdp-simulated monthly-gdp
.PHONY: $(VAR_APPLICATIONS) gdp-nowcasts

$(VAR_APPLICATIONS) gdp-nowcasts: OUT = vintages/$@
$(VAR_APPLICATIONS) gdp-nowcasts: MAKEOVERRIDES :=
$(VAR_APPLICATIONS): THREADS = chains
weekly-gdp weekly-gdp-simulated: CONFIG = $(PIPELINES)/weekly-gdp.json
monthly-gdp: CONFIG = $(PIPELINES)/monthly-gdp.json
monthly-gdp: TO = 2025-10
# The news and the scores are of all series. A balanced panel can also lose the whole of one of the
# robust model's blocks to the ragged edge, and then takes many times as long to converge.
ifeq ($(value CONFIG),robust)
gdp-nowcasts: PANELS = unbalanced
endif

$(VAR_APPLICATIONS) gdp-nowcasts: $(TOOLS)
	$(run_study)
