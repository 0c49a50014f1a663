// SPDX-License-Identifier: GPL-3.0-or-later
// Signals, standard output, and the files and Python programs that are installed with the command.
#ifndef TANNER_APPS_PROCESS_H
#define TANNER_APPS_PROCESS_H

#include <optional>
#include <string>
#include <vector>

namespace tanner_command
{

// Thrown to unwind a command that a signal has stopped.
struct interrupted {
    std::string consequence;
};

// Thrown when another process has said why the command fails.
struct already_reported {
};

// From now on SIGINT, SIGTERM and SIGHUP only set caught_signal() and cut waiting calls short.
void catch_signals();
// The signal that came, or 0.
int caught_signal();

// Flushes std::cout, and throws if any of it was lost.
void flush_results();

// The path of one of the command's own files, installed or in the build tree.
std::optional<std::string> find_companion(const std::string &name);

// Replaces this process with one of the command's own Python programs.
[[noreturn]] void hand_over(const std::string &program, std::vector<std::string> words);

// The same with main() of a module of the Python package. `user` is what a message blames if the
// package is missing.
[[noreturn]] void run_module(const char *user, const char *module, std::vector<std::string> words);

// The matrix in a file of NumPy or MATLAB, as text for tanner_code_parse_as().
std::string read_array_file(const std::string &path, const std::optional<std::string> &variable);

} // namespace tanner_command

#endif
