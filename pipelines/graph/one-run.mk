# What the studies of one run share: the run is in OUT itself, and its tables are in OUT/tables.

FIRST_PANEL := panel.h5
panel_of = panel.h5
SUMMARY_TABLES := --csv $(out)/tables
SUCCESSORS := summary.h5

# Without a source the plan has placed a simulated panel.
ifneq ($(source),)
panel.h5: .stages/transform
	@$(call stage,transform,,$(source))
endif

summary.h5: $(if $(wildcard tables/$(TABLES_MARK)),,FORCE)

GDP_PATH_FILES := gdp.csv gdp.svg gdp.pdf comparison.csv indexes.csv correlations.csv indexes.svg \
	indexes.pdf
