# Compiles libcommon into one archive and links each file of tools/ against it.

BUILD ?= build
BIN := $(BUILD)/bin
CFLAGS ?= -O2 -g

ifneq ($(V),1)
.SILENT:
# Speaks the first time that it is expanded.
announce = $(eval announce :=)$(info compiling; V=1 shows the commands)
endif

PKG_CONFIG_LIBS := expat fftw3 hdf5 jansson libxxhash libzip openblas lapacke
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
# Expanded late: `make setup all` installs the libraries before pkg-config is asked for them.
ALL_CPPFLAGS = -D_GNU_SOURCE -Ilibcommon -isystem /usr/include/suitesparse \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PKG_CONFIG_LIBS))) $(CPPFLAGS)
ALL_CFLAGS = -std=gnu11 -fopenmp -fno-math-errno $(WARNINGS) $(CFLAGS)
# A tool loads only the libraries that it calls.
ALL_LDLIBS = -Wl,--as-needed -lcholmod -lhdf5_hl -lcsv \
	$(shell pkg-config --libs $(PKG_CONFIG_LIBS)) -lm $(LDLIBS)

LIBRARY_SOURCES := $(sort $(wildcard libcommon/*/*.c libcommon/*/*/*.c libcommon/*/*/*/*.c))
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
include pipelines/build/kernels.mk
LIBRARY := $(BUILD)/libcommon.a
TOOLS := $(patsubst tools/%.c,$(BIN)/%,$(wildcard tools/*.c))

.PHONY: all
all: $(LIBRARY) $(TOOLS)
include pipelines/build/library.mk

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)$(announce)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

# The assembler takes these files in, so the compiler cannot list them.
$(BUILD)/obj/libcommon/panel/catalogue_known.o: $(wildcard pipelines/presets/fred-?d.csv)
$(BUILD)/obj/libcommon/report/data/recessions.o: $(wildcard pipelines/presets/nber-recessions.csv)
$(BUILD)/obj/libcommon/report/sections/verdict.o: $(wildcard pipelines/presets/forecasters.csv)
$(addprefix $(BUILD)/obj/libcommon/report/,page/frame.o sections/any_series.o sections/moved.o): \
	$(wildcard libcommon/report/web/*)
$(addprefix $(BUILD)/obj/libcommon/study/,help.o kinds.o): $(wildcard pipelines/help/*.txt)
$(BUILD)/obj/libcommon/panel/target.o: $(wildcard pipelines/presets/targets.txt)

$(LIBRARY): $(LIBRARY_OBJECTS)
	$(RM) $@
	$(AR) qcs $@ $^

# The tools find the presets beside their folder, as they do when installed.
$(BUILD)/pipelines:
	@mkdir -p $(@D)
	@ln -sfnr pipelines $@

$(TOOLS): $(BIN)/%: $(BUILD)/obj/tools/%.o $(LIBRARY) | $(BUILD)/pipelines
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d $(BUILD)/obj/*/*/*/*/*.d)
