# `scenario`: two updates of a finished fit, one in OUT with the scenario's lines and one in
# OUT/baseline without. The plan names the fit's posterior as `fitted`, and that of the latest data
# as `known`; .stages/fitted records both.

SAMPLED :=
PATTERNED :=
LIVE := . baseline
KEPT_DRAWS := ./posterior.h5
SUMMARY_TABLES :=
RESULTS := report.html scenario.csv
OUTDATED :=
include $(GRAPH)/report.mk

pattern.h5: .stages/condition .stages/fitted
	@$(call stage,condition,,$(known))

# It waits, so that a faulty line is reported once.
baseline/pattern.h5: pattern.h5
	@$(call stage,condition,--as-baseline,$(known))

$(call each,posterior.h5): %posterior.h5: %pattern.h5 .stages/update-posterior
	@$(call stage,update-posterior,,$(fitted) $(out)/$<)

outlook.h5: baseline/summary.h5

scenario.csv: outlook.h5
	@$(call stage,outlook,--print scenario)

report.html: summary.h5 posterior.h5 scenario.csv
