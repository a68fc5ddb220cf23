/*
 * Run-time choice of instruction set.
 *
 * A kernel is a function in a *.simd.c file, which the build compiles once for each set. Its header
 * gives its type and says DECLARE_KERNEL(Type, name); the file defines KERNEL(name); a caller
 * writes KERNEL_FOR(isa, name)(arguments).
 */
#ifndef RAGGED_BASE_ISA_H
#define RAGGED_BASE_ISA_H

/* Each set runs wherever a later one does. Portable is 128 bits wide: SSE2, NEON and the like. */
typedef enum { ISA_SCALAR, ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* The widest set that this processor runs. */
Isa isa_best(void);

const char *isa_name(Isa isa);

#define DECLARE_KERNEL(Type, name) Type name##_scalar, name##_portable, name##_avx2, name##_avx512

#ifdef __x86_64__
#define KERNEL_FOR(isa, name)                                                                      \
    ((__typeof__(&name##_scalar)[]){name##_scalar, name##_portable, name##_avx2,                   \
                                    name##_avx512}[isa])
#else
#define KERNEL_FOR(isa, name) ((isa) == ISA_SCALAR ? name##_scalar : name##_portable)
#endif

#endif
