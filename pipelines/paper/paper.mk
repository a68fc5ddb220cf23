# One page with every figure and table of the paper. See docs/methods/paper.md.

VINTAGES_OUT = vintages/results
WEEKLY_GDP_OUT = vintages/weekly-gdp
SERIES =
UPDATE =
export VINTAGES_OUT WEEKLY_GDP_OUT SERIES UPDATE

.PHONY: paper
paper: OUT = vintages/paper
paper: $(TOOLS)
	+@DATA=$(call quote,$(DATA)) OUT=$(call quote,$(OUT)) \
		exec $(PYTHON) -B $(PIPELINES)/paper/gather.py $(MAKE)
	@$(PYTHON) -B $(PIPELINES)/paper --tools=$(call quote,$(BIN)) --monte-carlo="$$MONTE_CARLO_OUT" \
		--weekly-gdp="$$WEEKLY_GDP_OUT" --vintages="$$VINTAGES_OUT" --out=$(call quote,$(OUT))
