/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What happens on one int8 edge after its message is computed. */
#ifndef TANNER_KERNELS_DECODE_INT8_EDGE_H
#define TANNER_KERNELS_DECODE_INT8_EDGE_H

#include "kernels/decode/checks.h"
#include "kernels/vec/vec.h"

/* Moves the message toward `fresh` by as much as the posterior can follow; see checks.h. */
VEC_INLINE void edge_apply(int8_t *posterior_to, int8_t *message, vec posterior, vec fresh)
{
    const vec old = vec_load(message);
    const vec moved = vec_add_sat(posterior, vec_sub(fresh, old));
    vec_store(posterior_to, moved);
    vec_store(message, vec_add(old, vec_sub(moved, posterior)));
}

/* The two copies overlap in a column shorter than a chunk, so all is loaded first. */
VEC_INLINE void edge_repeat(int8_t *column, size_t distance)
{
    vec chunk[TANNER_LANES / VEC_LANES];
    VEC_UNROLL
    for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
        chunk[v] = vec_load(column + v * VEC_LANES);
    VEC_UNROLL
    for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
        vec_store(column + distance + v * VEC_LANES, chunk[v]);
}

#endif
