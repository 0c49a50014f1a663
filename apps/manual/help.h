// SPDX-License-Identifier: GPL-3.0-or-later
// The layout of --help. The manual page and the shell's completion are made from what it prints, by
// help_text.py, so they follow a change of wording by themselves, but not a change of layout.
#ifndef TANNER_APPS_MANUAL_HELP_H
#define TANNER_APPS_MANUAL_HELP_H

#include <iosfwd>
#include <string>
#include <vector>

namespace tanner_command
{

// A flag with its placeholder, or a command with its operands, and what it does.
struct help_row {
    std::string label, text;
};

// These fit the terminal, or as many columns as the variable COLUMNS says.
void print_paragraph(std::ostream &out, const std::string &text);
void print_rows(std::ostream &out, const std::string &heading, const std::vector<help_row> &rows);

// What one of the library's tables names, with commas between.
std::string list_of(const char *(*name_at)(size_t index));

} // namespace tanner_command

#endif
