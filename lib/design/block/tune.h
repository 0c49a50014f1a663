/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The degrees leave open which variable nodes share a check node, and that matters: check nodes
 * that all have the same mix of degrees can cost 0.3 dB. So the base matrix is tuned by EXIT
 * analysis. */
#ifndef TANNER_DESIGN_TUNE_H
#define TANNER_DESIGN_TUNE_H

#include "design/block/peg.h"
#include "design/task.h"

/* Whether the base matrix is small enough, and its message columns differ. */
bool tanner_can_tune(const tanner_outline *outline);

/* `base` has a flag for each row and column, and holds the parity's edges. Adds the message's. */
bool tanner_tune_base(const tanner_design *design, const tanner_outline *outline, uint8_t *base,
                      tanner_random *random, tanner_error *err);

#endif
