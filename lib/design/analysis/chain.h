/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The threshold of a spatially coupled chain, such as a terminated convolutional code.
 *
 * The checks at its ends have fewer bits, so decoding succeeds there on a worse channel than in the
 * middle, and then runs inward as a wave. An ensemble does not know where a node stands, so this
 * follows each edge of the code itself, with one number for a message. */
#ifndef TANNER_DESIGN_CHAIN_H
#define TANNER_DESIGN_CHAIN_H

#include "design/analysis/evolution.h"

/* The most columns that a check reaches over, or 0 if that is over half of them, as in any code
 * that is no chain. */
size_t tanner_chain_band(const tanner_adjacency *graph);

/* Replaces the Es/N0 `*threshold` of the ensemble by that of the chain, which is no lower than
 * `limit`, or by NaN if the chain does not decode near it. The analysis is exact for erasures, and
 * else takes messages to be Gaussian. */
bool tanner_chain_threshold(const tanner_evolution *evolution, const tanner_adjacency *graph,
                            double limit, double *threshold, tanner_error *err);

#endif
