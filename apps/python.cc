// SPDX-License-Identifier: GPL-3.0-or-later
// The commands that hand over to a Python program.

#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <tanner/design.h>

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <iostream>

namespace tanner_command
{

namespace
{

// The interpreter is the one that the build found, since the first on PATH may lack our libraries.
[[noreturn]] void run_python(std::vector<std::string> words)
{
    const char *chosen = std::getenv("TANNER_PYTHON");
    const char *built_with = access(TANNER_PYTHON, X_OK) == 0 ? TANNER_PYTHON : "python3";
    words.insert(words.begin(), chosen && *chosen ? chosen : built_with);
    std::vector<char *> pointers(words.size() + 1);
    for (size_t i = 0; i < words.size(); i++)
        pointers[i] = words[i].data();
    execvp(pointers[0], pointers.data());
    throw tanner_cxx::file_error(tanner_cxx::join(
        "cannot run ", words[0], ": ", std::strerror(errno), "; set TANNER_PYTHON to a Python 3"));
}

// A module of the Python package cannot itself say that the package is missing. The first argument
// is the file whose first line says where the package was installed.
constexpr const char *module_launcher = R"(import importlib, os, sys
sys.path = [folder for folder in sys.path if folder]
places, user, module = (sys.argv.pop(1) for _ in range(3))
if places:
    with open(places) as lines:
        sys.path.insert(0, os.path.join(os.path.dirname(places), lines.readline().rstrip("\n")))
try:
    main = importlib.import_module(f"gnuradio.tanner.{module}").main
except ImportError as error:
    print(f"tanner: {user} needs GNU Radio and our Python package, and {sys.executable} says: {error};"
          " add the package's folder to PYTHONPATH, or set TANNER_PYTHON", file=sys.stderr)
    sys.exit(2)
sys.exit(main()))";

} // namespace

void hand_over(const std::string &program, std::vector<std::string> words)
{
    const auto path = find_companion(program);
    if (!path)
        throw tanner_cxx::file_error(program + " is not where it was installed; install again");
    words.insert(words.begin(), *path);
    run_python(std::move(words));
}

void run_module(const char *user, const char *module, std::vector<std::string> words)
{
    words.insert(words.begin(),
                 {"-c", module_launcher, find_companion("places").value_or(""), user, module});
    run_python(std::move(words));
}

status run_plot(arguments &call)
{
    hand_over("plot.py", call.words());
}

// The command prints what it knows itself, and the Python program finds out the rest.
status run_doctor(arguments &call)
{
    call.parse();
    std::cout << "tanner: " << tanner_version()
              << "\ninstruction set: " << tanner_cxx::checked(tanner_isa) << "; this processor has";
    for (size_t i = 0; const char *isa = tanner_isa_available(i); i++)
        std::cout << ' ' << isa;
    std::cout << "\ndesign tools: "
              << (tanner_design_task_at(0)
                      ? "built in"
                      : "left out\n    cure: install FFTW and GLPK, and build again")
              << '\n';
    flush_results();
    hand_over("doctor.py", {tanner_version()});
}

status run_link(arguments &call)
{
    run_module("link", "_link", call.words());
}

} // namespace tanner_command
