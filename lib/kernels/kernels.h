/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one way to choose kernels. Each NAME_tmpl.c is compiled once for every instruction set, over
 * vec/vec.h, and gives the same bits in all of them. */
#ifndef TANNER_KERNELS_KERNELS_H
#define TANNER_KERNELS_KERNELS_H

#include "kernels/target.h"

#include <tanner/kernels.h>

/* From the plainest to the best; a processor that has one has all before it. */
#if defined(TANNER_TARGET_X86)
#define TANNER_EACH_ISA(DO, ...)                                                                   \
    DO(generic, "generic", __VA_ARGS__)                                                            \
    DO(sse41, "sse4.1", __VA_ARGS__) DO(avx2, "avx2", __VA_ARGS__) DO(avx512, "avx512", __VA_ARGS__)
#elif defined(TANNER_TARGET_NEON)
#define TANNER_EACH_ISA(DO, ...) DO(generic, "generic", __VA_ARGS__) DO(neon, "neon", __VA_ARGS__)
#else
#define TANNER_EACH_ISA(DO, ...) DO(generic, "generic", __VA_ARGS__)
#endif

/* A choice of instruction set. */
typedef struct {
    const char *name;
    size_t index; /* In TANNER_EACH_ISA. */
} tanner_kernels;

/* That of tanner_isa(). */
const tanner_kernels *tanner_kernels_select(tanner_error *err);

#define TANNER_DECLARE_FOR_ISA(isa, text, type, name) extern const type name##_##isa;
#define TANNER_POINT_FOR_ISA(isa, text, name) &name##_##isa,

/* For a template that defines `const type VEC_NAME(name)`: makes the function `name(kernels)`,
 * which returns the one of the chosen instruction set. */
#define TANNER_DECLARE_KERNELS(type, name)                                                         \
    TANNER_EACH_ISA(TANNER_DECLARE_FOR_ISA, type, name)                                            \
    static inline const type *name(const tanner_kernels *kernels)                                  \
    {                                                                                              \
        static const type *const each[] = {TANNER_EACH_ISA(TANNER_POINT_FOR_ISA, name)};           \
        return each[kernels->index];                                                               \
    }

#endif
