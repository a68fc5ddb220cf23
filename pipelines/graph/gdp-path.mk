# The VAR's applications: one run, and the path of GDP. The plan may also set index_flags.

include $(GRAPH)/one-run.mk
KEPT_DRAWS :=

weekly-gdp.titles := 'US real GDP, growth over 13 weeks' 'per cent a year'
weekly-gdp-simulated.titles := 'the quarterly series, growth over 13 weeks' 'units of the simulation'
monthly-gdp.titles := 'US real GDP, growth over one month' 'per cent'
MONTHLY := $(filter monthly-gdp,$(STUDY))
INDEXED := $(and $(filter weekly-gdp,$(STUDY)),$(index_flags))

RESULTS := gdp.csv gdp.svg gdp.pdf $(if $(MONTHLY),comparison.csv) \
	$(if $(INDEXED),indexes.csv correlations.csv indexes.svg indexes.pdf)
# A report here is that of a fit, whose run this one replaces, unless it is of a real-time study.
OUTDATED := $(strip $(call ours,$(filter-out $(RESULTS),$(GDP_PATH_FILES) \
	$(if $(wildcard realtime.csv),,report.html settings.json nowcasts.csv))))

gdp.csv: summary.h5 .stages/gdp-path
	@$(call stage,gdp-path,$(if $(MONTHLY),--by-period),$(out))

# Table 1 of the mixed-frequency tutorial in Joshua Chan's bvar-toolkit, for the same model on the
# vintages of August 2026.
comparison.csv: gdp.csv
	@$(call stage,gdp-path,--published $(pipelines)/presets/monthly-gdp-published.csv)

indexes.csv correlations.csv: gdp.csv .stages/indexes
	@$(call stage,gdp-path,$(index_flags) $(if $(filter correlations.csv,$@),--correlations))

# $(call draw,TITLE UNITS)
draw = gnuplot -c $(pipelines)/figures/$(basename $@).gnuplot $* $1 \
	$(pipelines)/figures/gdp-panels.gnuplot && mv partial-$@ $@

gdp.svg gdp.pdf: gdp.%: gdp.csv
	@$(call draw,$($(STUDY).titles))

indexes.svg indexes.pdf: indexes.%: indexes.csv
	@$(call draw,'Weekly GDP$(comma) and indexes with its mean and standard deviation' 'per cent a year')
comma := ,
