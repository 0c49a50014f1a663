/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/frame_checks.h"

#include "base/memory.h"

#include <string.h>

/* The lanes of a set of frames. */
static uint64_t lanes_of(const tanner_frame_plan *plan, uint64_t frames)
{
    for (size_t done = plan->lanes.frames; done < TANNER_LANES; done *= 2)
        frames |= frames << done;
    return frames;
}

void tanner_frames_iterate(const tanner_frame_plan *plan, tanner_cnp *cnp, void *posteriors,
                           void *messages, uint64_t fresh)
{
    const uint64_t fresh_lanes = lanes_of(plan, fresh);
    if (plan->snapshot)
        memcpy(tanner_value_at(cnp, posteriors, plan->snapshot), posteriors,
               plan->lanes.columns * plan->lanes.stride * cnp->arithmetic->size);
    for (const tanner_frame_layer *l = plan->layers; l < plan->layers + plan->layer_count; l++) {
        void *const own = tanner_value_at(cnp, messages, l->messages);
        const tanner_layer *const layer = &l->checks.layer;
        /* Layer by layer, so that messages come into the cache only once. */
        if (fresh_lanes)
            cnp->arithmetic->forget(
                own, layer->degree * tanner_divide_up(layer->lanes, TANNER_LANES), fresh_lanes);
        tanner_cnp_update(cnp, posteriors, own, &l->checks);
    }
}

static uint64_t violated_lanes(const tanner_cnp *cnp, void *posteriors,
                               const tanner_frame_layer *planned)
{
    const tanner_checks *const checks = &planned->checks;
    const tanner_arithmetic *const arithmetic = cnp->arithmetic;
    const size_t degree = checks->layer.degree, bytes = checks->gap_lanes * arithmetic->size;
    if (bytes == 0)
        return arithmetic->violated(posteriors, planned->home, degree, checks->layer.lanes);

    /* Hide the bits that stand where the gap is. */
    const size_t entry = checks->gap_lane / TANNER_LANES * degree + checks->gap_edge;
    void *const hidden =
        tanner_value_at(cnp, posteriors, planned->home[entry] + checks->gap_lane % TANNER_LANES);
    float kept[TANNER_LANES];
    memcpy(kept, hidden, bytes);
    memset(hidden, 0, bytes);
    const uint64_t lanes =
        arithmetic->violated(posteriors, planned->home, degree, checks->layer.lanes);
    memcpy(hidden, kept, bytes);
    return lanes;
}

uint64_t tanner_frames_satisfied(const tanner_frame_plan *plan, const tanner_cnp *cnp,
                                 void *posteriors, uint64_t frames)
{
    for (size_t l = 0; l < plan->layer_count && frames; l++) {
        uint64_t failing = violated_lanes(cnp, posteriors, &plan->layers[l]);
        for (size_t half = TANNER_LANES / 2; half >= plan->lanes.frames; half /= 2)
            failing |= failing >> half;
        frames &= ~failing;
    }
    return frames;
}
