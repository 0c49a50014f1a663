// SPDX-License-Identifier: GPL-3.0-or-later
// Each command adds its flags, parses them and returns its exit status.
#ifndef TANNER_APPS_COMMANDS_H
#define TANNER_APPS_COMMANDS_H

#include "arguments.h"

namespace tanner_command
{

enum status { success = 0, checks_fail = 1, bad_call = 2 };

status run_codes(arguments &call);
status run_info(arguments &call);
status run_export(arguments &call);
status run_encode(arguments &call);
status run_decode(arguments &call);
status run_simulate(arguments &call);
status run_plot(arguments &call);
status run_link(arguments &call);
status run_doctor(arguments &call);
status run_bench(arguments &call);
status run_threshold(arguments &call);
status run_design(arguments &call);

} // namespace tanner_command

#endif
