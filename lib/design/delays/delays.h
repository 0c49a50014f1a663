/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The method of `design convolutional` that makes a new code: a protograph, and delays for it. */
#ifndef TANNER_DESIGN_DELAYS_DELAYS_H
#define TANNER_DESIGN_DELAYS_DELAYS_H

#include "design/task.h"

/* clang-format off */
#define TANNER_DELAY_OPTIONS \
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "Make a new code of this rate, such as 3/5, from a protograph that is searched for."}, \
    {"protograph", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "Make a new code from this protograph, such as '3 3' or '1 2 0; 1 1 3'."}, \
    {"unsent", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "The columns of the protograph that are punctured, counted from 0."}, \
    {"copies", TANNER_OPTION_INTEGER, 0, "4", NULL, 1, 64, \
     "How many copies of the protograph are joined in one instant."}, \
    {"memory", TANNER_OPTION_INTEGER, 0, "auto", NULL, 3, 4095, \
     "The largest delay. Auto gives a latency of about 150,000 message bits."}, \
    {"girth", TANNER_OPTION_INTEGER, 0, "auto", NULL, 4, 14, \
     "The shortest cycle to allow. Auto is 8 where that can be had."}
/* clang-format on */

/* Their names, for tanner_task_refuse(). */
#define TANNER_DELAY_OPTION_NAMES "rate protograph unsent copies memory girth"

/* Needs `rate` or `protograph`, and the option `seed`. */
bool tanner_design_delays(tanner_design *design, tanner_error *err);

#endif
