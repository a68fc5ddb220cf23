# Installing, and the source tarball.

PREFIX ?= /usr/local
DESTDIR ?=
export PREFIX DESTDIR BIN

RELEASE = ragged-$(RAGGED_VERSION)

# What Git tracks; in an unpacked tarball, all but what the build and the studies wrote.
LIST_SOURCES = $(if $(wildcard .git),git ls-files -z,find . -not -type d -not -path './build/*' \
	-not -path './$(BUILD)/*' -not -path './vintages/*/*' -not -path '*/__pycache__/*' \
	-not -path './.*_cache/*' -printf '%P\0')

.PHONY: install uninstall dist
install: $(TOOLS)
	@SONAME=$(SONAME) pipelines/build/installation add

uninstall:
	@SONAME=$(SONAME) pipelines/build/installation remove

dist:
	@mkdir -p $(BUILD)
	@$(LIST_SOURCES) >$(BUILD)/sources
	@tar --create --gzip --file $(BUILD)/$(RELEASE).tar.gz --null --files-from $(BUILD)/sources \
		--transform 's,^,$(RELEASE)/,S' --owner 0 --group 0 --numeric-owner --mode u=rwX,go=rX
	@echo $(BUILD)/$(RELEASE).tar.gz
