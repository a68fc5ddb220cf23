# `compare`: one page on the two folders that the plan names as `compared`. It is quick, and made
# each time, so it is never older than they are.

SAMPLED :=
PATTERNED :=
LIVE :=
KEPT_DRAWS :=
RESULTS := report.html
OUTDATED :=

report.html: FORCE
	@cd $(start) && exec $(call compare-runs,$(compared),$(out)/$@)
