// SPDX-License-Identifier: GPL-3.0-or-later
// The commands that hand over to a Python program.
#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace tanner_command
{

namespace
{

// The interpreter is the one that the build found, since the first on PATH may lack Matplotlib.
[[noreturn]] void hand_over(const std::string &program, std::vector<std::string> words)
{
    const auto path = find_companion(program);
    if (!path)
        throw tanner_cxx::file_error(program + " is not where it was installed; install again");
    const char *chosen = std::getenv("TANNER_PYTHON");
    const char *built_with = access(TANNER_PYTHON, X_OK) == 0 ? TANNER_PYTHON : "python3";
    words.insert(words.begin(), {chosen && *chosen ? chosen : built_with, *path});
    std::vector<char *> pointers(words.size() + 1);
    for (size_t i = 0; i < words.size(); i++)
        pointers[i] = words[i].data();
    execvp(pointers[0], pointers.data());
    throw tanner_cxx::file_error(tanner_cxx::join(
        "cannot run ", words[0], ": ", std::strerror(errno), "; set TANNER_PYTHON to a Python 3"));
}

} // namespace

status run_plot(arguments &call)
{
    hand_over("plot.py", call.words());
}

} // namespace tanner_command
