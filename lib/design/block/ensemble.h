/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Grows a matrix whose base is drawn from the ensemble that the analysis of degrees assumes.
 *
 * A staircase gives each check node two variable nodes of degree 2, and edge growth joins the check
 * nodes of high degree to each other. Where the check degrees differ widely, as in a code for a
 * front end, that can cost 2 dB. So here the edges meet their rows at random, and growth only
 * chooses the shifts. */
#ifndef TANNER_DESIGN_ENSEMBLE_H
#define TANNER_DESIGN_ENSEMBLE_H

#include "design/block/peg.h"
#include "design/task.h"

/* `fits` says whether every edge has found a row. */
bool tanner_grow_ensemble(const tanner_design *design, const tanner_outline *outline,
                          tanner_peg *peg, size_t girth, tanner_random *random, bool *fits,
                          tanner_error *err);

#endif
