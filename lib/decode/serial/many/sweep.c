/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/serial/many/sweep.h"

#include "code/matrix/graph.h"

#include <math.h>
#include <string.h>

tanner_sweep tanner_sweep_for(tanner_check_processor *processor, tanner_pick_kind picks,
                              const tanner_kernels *kernels)
{
    const tanner_pick_kernels *const all = tanner_pick_ops(kernels);
    const bool ratios = processor->arithmetic == tanner_ratios(kernels);
    tanner_sweep sweep = {.kernels = kernels,
                          .processor = processor,
                          .arithmetic = !processor->in_float ? &all->int8
                                        : ratios             ? &all->ratios
                                                             : &all->llrs,
                          .picks = picks};
    memset(sweep.range.most, TANNER_LARGEST_KEY, sizeof sweep.range.most);
    return sweep;
}

/* A check has one key however many edges it has, and is updated if any of its bits is picked. */
double tanner_sweep_share(const tanner_code *code, tanner_pick_kind picks, size_t sweeps)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const double degree = (double)graph->row_start[graph->rows] / graph->rows,
                 share = 1 / (double)sweeps;
    if (picks == TANNER_PICKS_EDGES)
        return 1 - pow(1 - share, degree);
    return picks == TANNER_PICKS_VARIABLES ? 1 - pow(1 - share, 1 / degree) : share;
}

void tanner_sweep_aim(tanner_sweep *sweep, tanner_keys keys, size_t frames, size_t wanted)
{
    uint8_t *const least = sweep->range.least;
    tanner_pick_ops(sweep->kernels)->find_least(least, keys, frames, tanner_max(wanted, 1));
    if (sweep->picks == TANNER_PICKS_VARIABLES)
        return;
    for (size_t i = 0; i < TANNER_LANES; i++)
        least[i] = least[i] > 1 ? least[i] : 1;
}

void tanner_sweep_layer(const tanner_sweep *sweep, void *posteriors, void *messages,
                        const tanner_checks *checks, uint8_t *keys, const uint32_t *look)
{
    tanner_check_processor *const processor = sweep->processor;
    const tanner_proposal proposal = {&checks->layer,    posteriors,    messages,
                                      processor->fresh,  &sweep->range, sweep->sent,
                                      sweep->sent_stride};
    tanner_check_processor_propose(processor, posteriors, messages, checks);
    if (sweep->picks == TANNER_PICKS_NOTHING)
        sweep->arithmetic->pick_checks(&proposal, keys);
    else if (sweep->picks == TANNER_PICKS_VARIABLES)
        sweep->arithmetic->pick_variables(&proposal, keys, look);
    else
        sweep->arithmetic->pick_changes(&proposal, keys, sweep->picks == TANNER_PICKS_CHECKS);
    processor->arithmetic->apply(posteriors, messages, processor->fresh, &checks->layer, 0);
}
