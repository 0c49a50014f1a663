/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses the instruction set at run time. VOLK does not export its own choice. */
#include "kernels/kernels.h"

#include "base/error.h"

#include <stdlib.h>
#include <strings.h>

/* For each field of tanner_kernels, its type. A template defines tanner_FIELD_ISA. */
#define EACH_FIELD(DO, isa)                                                                        \
    DO(tanner_byte_kernels, bytes, isa)                                                            \
    DO(tanner_slice_kernels, slices, isa)                                                          \
    DO(tanner_noise_kernels, noise, isa)                                                           \
    DO(tanner_lane_kernels, byte_lanes, isa)                                                       \
    DO(tanner_lane_kernels, word_lanes, isa)                                                       \
    DO(tanner_arithmetic, int8, isa)                                                               \
    DO(tanner_arithmetic, llrs, isa)                                                               \
    DO(tanner_arithmetic, ratios, isa)                                                             \
    DO(tanner_float_sizes, float_min_star, isa)                                                    \
    DO(tanner_int8_rule, sum_product, isa)                                                         \
    DO(tanner_int8_rule, approx_min_star, isa)                                                     \
    DO(tanner_int8_rule, offset_min_sum, isa)                                                      \
    DO(tanner_int8_rule, table_min_sum, isa)

#define DECLARE_FIELD(type, field, isa) extern const type tanner_##field##_##isa;
#define FILL_FIELD(type, field, isa) .field = &tanner_##field##_##isa,
#define DECLARE(isa, text, ...) EACH_FIELD(DECLARE_FIELD, isa)
#define ROW(isa, text, ...) {.name = (text), EACH_FIELD(FILL_FIELD, isa)},

TANNER_EACH_ISA(DECLARE, )
static const tanner_kernels sets[] = {TANNER_EACH_ISA(ROW, )};

static size_t count_available(void)
{
#ifdef __x86_64__
    if (!__builtin_cpu_supports("sse4.1"))
        return 1;
    if (!__builtin_cpu_supports("avx2"))
        return 2;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512bw"))
        return 3;
#endif
    return sizeof sets / sizeof sets[0];
}

const tanner_kernels *tanner_kernels_select(tanner_error *err)
{
    const size_t available = count_available();
    const char *wanted = getenv("TANNER_ISA");
    if (!wanted || !*wanted)
        return &sets[getenv("VOLK_GENERIC") ? 0 : available - 1];
    for (size_t i = 0; i < available; i++)
        if (strcasecmp(wanted, sets[i].name) == 0)
            return &sets[i];

    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "TANNER_ISA: '%.60s' cannot run here; unset it, or use one of:", wanted);
    for (size_t i = 0; i < available; i++)
        tanner_error_append(err, " %s", sets[i].name);
    return NULL;
}

size_t tanner_kernels_index(const tanner_kernels *kernels)
{
    return (size_t)(kernels - sets);
}

const char *tanner_isa(tanner_error *err)
{
    const tanner_kernels *kernels = tanner_kernels_select(err);
    return kernels ? kernels->name : NULL;
}

const char *tanner_isa_available(size_t index)
{
    return index < count_available() ? sets[index].name : NULL;
}
