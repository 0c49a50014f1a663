// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_PYTHON_H
#define TANNER_APPS_PYTHON_H

#include <string>
#include <vector>

namespace tanner_command
{

// Replaces this process with one of the command's own Python programs.
[[noreturn]] void hand_over(const std::string &program, std::vector<std::string> words);

} // namespace tanner_command

#endif
