// SPDX-License-Identifier: GPL-3.0-or-later
// Each command adds its flags, parses them and returns its exit status.
#ifndef TANNER_APPS_COMMANDS_H
#define TANNER_APPS_COMMANDS_H

#include "arguments.h"

namespace tanner_command
{

enum status { success = 0, checks_fail = 1, bad_call = 2 };

using command_function = status(arguments &call);
command_function run_bch, run_frame, run_deframe;
command_function run_codes, run_info, run_export, run_encode, run_decode, run_syndrome,
    run_simulate, run_plot, run_send, run_receive, run_link, run_example, run_doctor, run_bench,
    run_threshold, run_distance, run_design;

} // namespace tanner_command

#endif
