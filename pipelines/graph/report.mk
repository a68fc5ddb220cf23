# What the studies of the factor model share: the report, and the settings that repeat the study.
# The report reads whatever is in the folder, so what is outdated goes first.

report.html: .stages/report $(if $(wildcard report-files),,FORCE) $(if $(OUTDATED),remove-outdated)
	@cd $(start) && exec $(call report,$(out),$(out)/$@) --quiet $(RUNS:%=--run %)

# A copy, which the user may edit. It stays that of the last results until there are new ones.
settings.json: $(if $(CHOOSES),choice,.stages)/settings.json | $(SUCCESSORS)
	@cp $< partial-$@ && mv partial-$@ $@
