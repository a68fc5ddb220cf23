# libragged, laid out under $(BUILD) as it is when installed. It is linked from the very objects
# that the tools use, so those are position-independent.

# Raise it only if a program built against an earlier ragged.h would stop working.
SONAME := libragged.so.0
API := libcommon/gauss/library
VERSION_HEADER := libcommon/base/version.h
RAGGED_VERSION = $(shell sed -n 's/^\#define RAGGED_VERSION "\(.*\)"/\1/p' $(VERSION_HEADER))

SHARED_SOURCES := $(filter-out $(addprefix libcommon/gauss/,lane_product% single_band%), \
	$(wildcard libcommon/gauss/*.c libcommon/gauss/cholesky/*.c $(API)/*.c)) \
	$(patsubst %,libcommon/base/%.c,error isa memory random)
SHARED_OBJECTS := $(filter $(SHARED_SOURCES:%.c=$(BUILD)/obj/%.o) \
	$(foreach isa,$(KERNEL_ISAS),$(SHARED_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o)),$(LIBRARY_OBJECTS))
SHARED_LIBRARY := $(addprefix $(BUILD)/,lib/libragged.so lib/pkgconfig/ragged.pc include/ragged.h)

.PHONY: library test-library
all library install: $(SHARED_LIBRARY)

$(SHARED_OBJECTS): ALL_CFLAGS += -fPIC -fno-semantic-interposition
$(SHARED_OBJECTS): pipelines/build/library.mk

# The library allocates only within memory_attempt, so it never reaches memory_exhausted, which
# prints and exits. --defsym leaves that function out.
$(BUILD)/lib/$(SONAME): $(SHARED_OBJECTS) $(API)/exports.map
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME),--version-script=$(API)/exports.map \
		-Wl,--gc-sections,--no-undefined,--defsym=memory_exhausted=memory_fail \
		$(SHARED_OBJECTS) -lcholmod -lm $(LDLIBS) -o $@

$(BUILD)/lib/libragged.so: $(BUILD)/lib/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/lib/pkgconfig/ragged.pc: $(API)/ragged.pc.in $(VERSION_HEADER)
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(RAGGED_VERSION)/' $< >$@

$(BUILD)/include/ragged.h: $(API)/ragged.h
	@mkdir -p $(@D)
	cp $< $@

test: test-library
test-library: $(TOOLS) $(SHARED_LIBRARY) | $(BUILD)/reports
	$(call pytest,tests/library,$(BIN))
