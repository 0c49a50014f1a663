/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses the instruction set at run time. VOLK does not export its own choice. */
#include "kernels/kernels.h"

#include "base/error.h"
#include "kernels/rules/quick.h"

#include <stdlib.h>
#include <strings.h>

#ifdef TANNER_TARGET_MAY_LACK_NEON
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

#define INDEX(isa, text, ...) INDEX_##isa,
#define ROW(isa, text, ...) {text, INDEX_##isa},

enum { TANNER_EACH_ISA(INDEX, ) };
static const tanner_kernels sets[] = {TANNER_EACH_ISA(ROW, )};

static size_t count_available(void)
{
#ifdef TANNER_TARGET_X86
    if (!__builtin_cpu_supports("sse4.1"))
        return 1;
    if (!__builtin_cpu_supports("avx2"))
        return 2;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512bw"))
        return 3;
#endif
#ifdef TANNER_TARGET_MAY_LACK_NEON
    if (!(getauxval(AT_HWCAP) & HWCAP_NEON))
        return 1;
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

const tanner_int8_rule *tanner_quick_sum_product(const tanner_kernels *kernels)
{
#ifdef TANNER_TARGET_X86
    if (kernels->index == INDEX_avx512 && __builtin_cpu_supports("avx512vbmi"))
        return &tanner_phi_vbmi;
#endif
    return tanner_phi(kernels);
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
