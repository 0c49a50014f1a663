/* SPDX-License-Identifier: GPL-3.0-or-later */
/* approx_min_star_tmpl.c in float. VOLK cannot select by comparison, so these are plain loops. */
#include "kernels/decode/checks.h"
#include "kernels/vec/vec.h"

#include <math.h>

/* Combines with any size to give that size. */
#define CERTAIN 1e6F

VEC_INLINE float smaller(float a, float b)
{
    return a < b ? a : b;
}

VEC_INLINE float box_plus(float a, float b)
{
    const float size =
        smaller(a, b) + tanner_linear_correction(a + b) - tanner_linear_correction(fabsf(a - b));
    return size > 0 ? size : 0;
}

static void compute(float *restrict out, const float *sizes, size_t degree, size_t stride)
{
    for (size_t first = 0; first < stride; first += TANNER_LANES) {
        float least[TANNER_LANES], others[TANNER_LANES], all[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++) {
            least[i] = sizes[first + i];
            others[i] = CERTAIN;
        }
        for (size_t e = 1; e < degree; e++) {
            for (int i = 0; i < TANNER_LANES; i++) {
                const float size = sizes[e * stride + first + i];
                others[i] = box_plus(others[i], size > least[i] ? size : least[i]);
                least[i] = smaller(least[i], size);
            }
        }
        for (int i = 0; i < TANNER_LANES; i++)
            all[i] = box_plus(others[i], least[i]);
        for (size_t row = first; row < degree * stride; row += stride)
            for (int i = 0; i < TANNER_LANES; i++)
                out[row + i] = sizes[row + i] == least[i] ? others[i] : all[i];
    }
}

const tanner_float_sizes VEC_NAME(tanner_float_min_star) = {compute};
