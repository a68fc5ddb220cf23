# What the studies of the factor model share: the outlook, the report, and the settings that repeat
# the study. The report reads whatever is in the folder, so what is outdated goes first.

report.html: .stages/report $(if $(wildcard report-files),,FORCE) $(if $(OUTDATED),remove-outdated)
	@cd $(start) && exec $(call report,$(out),$(out)/$@) --quiet $(RUNS:%=--run %)

# Only the run that the report leads with has an outlook, and the report can do without it.
outlook.h5: $(if $(LEADING),$(lastword $(LEADING))/summary.h5 .stages/runs,summary.h5) .stages/outlook
	-@$(call stage,outlook,$(if $(filter scenario,$(STUDY)),--baseline $(out)/baseline/summary.h5))
outlook.csv: outlook.h5
	-@$(if $(PREVIEW)$(realpath $<),$(call stage,outlook,--print outlook),rm -f $@)
report.html: outlook.csv

# A copy, which the user may edit. It stays that of the last results until there are new ones.
settings.json: $(if $(CHOOSES),choice,.stages)/settings.json | $(SUCCESSORS)
	@cp $< partial-$@ && mv partial-$@ $@
