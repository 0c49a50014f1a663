/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The method of `design convolutional` that chooses the columns to puncture in an expanded H(D). */
#ifndef TANNER_DESIGN_CONVOLUTIONAL_EXPAND_H
#define TANNER_DESIGN_CONVOLUTIONAL_EXPAND_H

#include "design/task.h"

/* Needs the code, and the options `ebn0`, `bits` and `seed`. */
bool tanner_design_expansion(tanner_design *design, tanner_error *err);

#endif
