# Each *.simd.c file is compiled once for each instruction set (see libcommon/base/isa.h).
# The ordinary rule gives the portable object; these rules add the others.

KERNEL_SOURCES := $(filter %.simd.c,$(LIBRARY_SOURCES))
KERNEL_ISAS := scalar $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
KERNEL_FLAGS_scalar := -fno-tree-vectorize
KERNEL_FLAGS_avx2 := -mavx2 -mfma
KERNEL_FLAGS_avx512 := -mavx512f -mavx512dq -mavx512vl -mfma

define kernel_rule
LIBRARY_OBJECTS += $$(KERNEL_SOURCES:%.c=$$(BUILD)/obj/%.$1.o)
$$(BUILD)/obj/%.simd.$1.o: %.simd.c
	@mkdir -p $$(@D)
	$$(CC) $$(ALL_CPPFLAGS) $$(ALL_CFLAGS) -DBUILD_FOR_$1 $$(KERNEL_FLAGS_$1) -MMD -MP -c $$< -o $$@
endef
$(foreach isa,$(KERNEL_ISAS),$(eval $(call kernel_rule,$(isa))))
