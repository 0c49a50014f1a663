/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The instruction sets, and how to reach the kernels that a template makes for each. */
#ifndef TANNER_KERNELS_ISA_H
#define TANNER_KERNELS_ISA_H

#include <tanner/base.h>

/* From the plainest to the best; a processor that has one has all before it. */
#ifdef __x86_64__
#define TANNER_EACH_ISA(DO, ...)                                                                   \
    DO(generic, "generic", __VA_ARGS__)                                                            \
    DO(sse41, "sse4.1", __VA_ARGS__) DO(avx2, "avx2", __VA_ARGS__) DO(avx512, "avx512", __VA_ARGS__)
#elif defined(__aarch64__)
#define TANNER_EACH_ISA(DO, ...) DO(generic, "generic", __VA_ARGS__) DO(neon, "neon", __VA_ARGS__)
#else
#define TANNER_EACH_ISA(DO, ...) DO(generic, "generic", __VA_ARGS__)
#endif

typedef struct tanner_kernels tanner_kernels;

/* Those of tanner_isa(). */
const tanner_kernels *tanner_kernels_select(tanner_error *err);
/* Their place in TANNER_EACH_ISA. */
size_t tanner_kernels_index(const tanner_kernels *kernels);

#define TANNER_DECLARE_FOR_ISA(isa, text, type, name) extern const type name##_##isa;
#define TANNER_POINT_FOR_ISA(isa, text, name) &name##_##isa,

/* For a template that defines `const type VEC_NAME(name)`: makes the function `name(kernels)`,
 * which returns the one of the same instruction set as `kernels`. */
#define TANNER_DECLARE_KERNELS(type, name)                                                         \
    TANNER_EACH_ISA(TANNER_DECLARE_FOR_ISA, type, name)                                            \
    static inline const type *name(const tanner_kernels *kernels)                                  \
    {                                                                                              \
        static const type *const each[] = {TANNER_EACH_ISA(TANNER_POINT_FOR_ISA, name)};           \
        return each[tanner_kernels_index(kernels)];                                                \
    }

#endif
