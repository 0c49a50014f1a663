/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the task "degrees" that matches a code to a front end. */
#ifndef TANNER_DESIGN_MATCH_H
#define TANNER_DESIGN_MATCH_H

#include "design/front_end/probe.h"

/* clang-format off */
#define TANNER_MATCH_OPTIONS \
    {"curve", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "Match a front end's EXIT curve: a file, as 'design curve' writes, or pairs: 0:0.3,1:0.8."}, \
    {"min_check_degree", TANNER_OPTION_INTEGER, 0, "2", NULL, 2, 1000, \
     "With a front end: the lowest check-node degree."}, \
    TANNER_PROBE_OPTIONS
/* clang-format on */

/* The options that mean nothing without a front end. */
#define TANNER_MATCH_DETAILS "min_check_degree " TANNER_PROBE_DETAILS

bool tanner_task_has_front_end(const tanner_design *design);
bool tanner_match_degrees(tanner_design *design, tanner_error *err);

#endif
