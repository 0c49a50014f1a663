/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What frames and streams share of the sweeps that kernels/decode/picks.h describes.
 *
 * A sweep takes the layers in turn, so the checks of a picked variable node hear from each other.
 * The smaller its share of an iteration's work, the nearer it comes to the paper's single picks. */
#ifndef TANNER_DECODE_SERIAL_MANY_SWEEP_H
#define TANNER_DECODE_SERIAL_MANY_SWEEP_H

#include "decode/rules/processor.h"
#include "kernels/decode/picks.h"

/* Sweeps that find little to pick may take so many times the usual number for an iteration. */
#define TANNER_PATIENCE 4

typedef struct {
    const tanner_kernels *kernels;
    tanner_check_processor *processor;
    const tanner_pick_arithmetic *arithmetic;
    tanner_pick_kind picks;
    tanner_key_range range;
    uint32_t *sent; /* As in tanner_proposal. The user sets these. */
    size_t sent_stride;
} tanner_sweep;

tanner_sweep tanner_sweep_for(tanner_check_processor *processor, tanner_pick_kind picks,
                              const tanner_kernels *kernels);

/* The share of its keys that a sweep should pick, for an iteration to take so many sweeps. */
double tanner_sweep_share(const tanner_code *code, tanner_pick_kind picks, size_t sweeps);

/* Sets the thresholds of `frames` frames in the lanes, so that each gets `wanted` picks or a few
 * more. Only EDS goes on to nodes without a key, as a pick drops residuals that are not spent. */
void tanner_sweep_aim(tanner_sweep *sweep, tanner_keys keys, size_t frames, size_t wanted);

/* Updates what is picked in a layer. `keys` are those of its checks, or else of the variable nodes,
 * where `look` finds them. */
void tanner_sweep_layer(const tanner_sweep *sweep, void *posteriors, void *messages,
                        const tanner_checks *checks, uint8_t *keys, const uint32_t *look);

#endif
