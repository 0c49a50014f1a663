/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The methods of `design convolutional` that are not in the core. */
#ifndef TANNER_DESIGN_CONVOLUTIONAL_METHODS_H
#define TANNER_DESIGN_CONVOLUTIONAL_METHODS_H

#include "design/task.h"

/* Makes a new code from the option `rate` or `protograph`: a protograph, and delays for it. */
bool tanner_design_delays(tanner_design *design, tanner_error *err);

/* Chooses the columns to puncture in the design's code, which is an expanded H(D). */
bool tanner_design_expansion(tanner_design *design, tanner_error *err);

#endif
