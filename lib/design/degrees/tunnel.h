/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linear programs for bit degrees and for check degrees.
 *
 * With one side of the graph fixed, the loss that a message has after one more iteration is linear
 * in the other side's degrees (Lechner, "Efficient Decoding Techniques for LDPC Codes", 5.3 and
 * 6.3). It must lie below the loss before, all along the tunnel, by as wide a margin as can be.
 * Whole densities are taken from the way that decoding took with the last degrees, which changes
 * little from one design to the next (Chung, Forney, Richardson and Urbanke). */
#ifndef TANNER_DESIGN_TUNNEL_H
#define TANNER_DESIGN_TUNNEL_H

#include "design/analysis/evolution.h"

/* Iterations of flooding, times the margin. */
#define TANNER_TUNNEL_LENGTH 2.0

#define TANNER_MOST_SNAGS 100

typedef struct {
    tanner_model *model;
    bool for_checks; /* Whose degrees are sought. */
    bool staircase;  /* No more bits of degree 2 than checks. */
    size_t count;
    uint32_t degrees[TANNER_MOST_DEGREE];

    /* Losses between the usual rows at which decoding was found to stick. */
    size_t snag_count;
    double snags[TANNER_MOST_SNAGS];

    /* Messages from the sought side, with falling loss. Those between are mixtures. */
    size_t way_length;
    double *way, *messages, *rows;
} tanner_tunnel;

/* Takes over the model, after a failure too. Free the tunnel in any case. */
bool tanner_tunnel_init(tanner_tunnel *tunnel, tanner_model *model, bool for_checks, size_t least,
                        size_t most, tanner_error *err);
void tanner_tunnel_free(tanner_tunnel *tunnel);

/* Takes the way from an evolution with the tunnel's model. A message of one number needs none. */
bool tanner_tunnel_follow(tanner_tunnel *tunnel, const tanner_evolution *evolution, double level,
                          tanner_error *err);

/* For messages of one number. If decoding sticks at this level, adds that place to the snags. */
bool tanner_tunnel_probe(tanner_tunnel *tunnel, const tanner_evolution *evolution, double level,
                         tanner_error *err);

/* Fills in the sought side of the distribution, for at least this rate. */
bool tanner_tunnel_widen(tanner_tunnel *tunnel, tanner_distribution *distribution, double level,
                         double rate, double *margin, tanner_error *err);

#endif
