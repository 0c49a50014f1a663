/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/slices.h"

#include <string.h>

extern const tanner_slice_kernels tanner_slices_generic, tanner_slices_sse41, tanner_slices_avx2,
    tanner_slices_avx512;

const tanner_slice_kernels *tanner_slices_for(const char *isa)
{
#ifdef TANNER_X86
    if (strcmp(isa, "sse4.1") == 0)
        return &tanner_slices_sse41;
    if (strcmp(isa, "avx2") == 0)
        return &tanner_slices_avx2;
    if (strcmp(isa, "avx512") == 0)
        return &tanner_slices_avx512;
#endif
    (void)isa;
    return &tanner_slices_generic;
}
