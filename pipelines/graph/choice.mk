# Where a setting is "auto", it is chosen once, from what the model would see of the first panel.
# Every run reads the result.

choice/pattern.h5: $(FIRST_PANEL) .stages/pattern .stages/chosen-from
	@$(call stage,pattern.unchosen)

choice/choice.json: choice/pattern.h5 .stages/choose-factors
	@$(call stage,choose-factors)

choice/settings.json: choice/choice.json .stages/merge-settings
	@$(call stage,merge-settings)

# A change to any other setting is in the record of the stage that uses it.
$(PATTERNED:=/pattern.h5): choice/choice.json | choice/settings.json
