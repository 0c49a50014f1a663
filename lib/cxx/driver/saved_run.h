// SPDX-License-Identifier: GPL-3.0-or-later
// The file of a run that can go on later. docs/reference/simulator.md describes its format.
#ifndef TANNER_CXX_DRIVER_SAVED_RUN_H
#define TANNER_CXX_DRIVER_SAVED_RUN_H

#include "cxx/core.h"
#include "cxx/driver/results.h"

#include <istream>

namespace tanner_cxx
{

struct saved_run {
    settings identity;                // All that must be the same for counts to be added up.
    std::vector<point_result> points; // Read without their `channel`.
};

// `label` stands in error messages.
saved_run read_saved_run(std::istream &text, const std::string &label);

// Leaves out the points without frames.
std::string format_saved_run(const saved_run &run, const curve_facts &facts);

} // namespace tanner_cxx

#endif
