# A VAR's part of graph.mk: one run, in OUT itself, and the path of GDP. The plan also sets SOURCE,
# the file that transform reads, unless the panel is simulated, and INDEX_FILES.

include single-run.mk
KEPT_DRAWS :=

# The table of the summary that holds the path, its series, and the prefix of its columns.
weekly-gdp.path := rolling GDPC1 ''
weekly-gdp-simulated.path := rolling Q1 ''
monthly-gdp.path := missing GDPC1 transformed_

weekly-gdp.titles := 'US real GDP, growth over 13 weeks' 'per cent a year'
weekly-gdp-simulated.titles := 'the quarterly series, growth over 13 weeks' 'units of the simulation'
monthly-gdp.titles := 'US real GDP, growth over one month' 'per cent'

PATH_FILES := gdp.csv gdp.svg gdp.pdf $(if $(filter monthly-gdp,$(STUDY)),comparison.csv)
INDEX_RESULTS := indexes.csv correlations.csv indexes.svg indexes.pdf
RESULTS := $(if $(FINISHED),$(PATH_FILES) $(if $(INDEX_FILES),$(INDEX_RESULTS)))
# Names that only weekly-gdp may delete.
PATH_FILES += $(if $(filter weekly-gdp,$(STUDY)),$(INDEX_RESULTS))
OUTDATED := $(wildcard $(filter-out $(RESULTS),$(PATH_FILES) $(if $(FINISHED),,tables)))

gdp.csv: summary.h5
	@rm -f $(addprefix $(out)/,$(PATH_FILES))
	@$(PIPELINES)/gdp-path extract $($(STUDY).path)

gdp.svg gdp.pdf: gdp.%: gdp.csv
	@$(PIPELINES)/gdp-path draw gdp $* $($(STUDY).titles)

comparison.csv: gdp.csv
	@$(PIPELINES)/gdp-path compare

indexes.csv correlations.csv &: gdp.csv .stages/indexes
	@rm -f $(addprefix $(out)/,$(INDEX_RESULTS))
	@$(PIPELINES)/gdp-path indexes $(INDEX_FILES)

indexes.svg indexes.pdf: indexes.%: indexes.csv
	@$(PIPELINES)/gdp-path draw indexes $* \
		'Weekly GDP, and indexes with its mean and standard deviation' 'per cent a year'
