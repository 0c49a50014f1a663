// SPDX-License-Identifier: GPL-3.0-or-later
// The commands that hand over to a Python program.

#include "commands.h"
#include "process.h"
#include "recording/descriptor.h"

#include "cxx/driver/text.h"

#include <tanner/design.h>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <iostream>

// POSIX leaves this declaration to the program.
extern char **environ; // NOLINT(readability-redundant-declaration)

namespace tanner_command
{

namespace
{

// The interpreter is the one that the build found, since the first on PATH may lack our libraries.
// The pointers are those of `words`, which it goes in front of.
std::vector<char *> python_call(std::vector<std::string> &words)
{
    const char *chosen = std::getenv("TANNER_PYTHON");
    const char *built_with = access(TANNER_PYTHON, X_OK) == 0 ? TANNER_PYTHON : "python3";
    words.insert(words.begin(), chosen && *chosen ? chosen : built_with);
    std::vector<char *> pointers(words.size() + 1);
    for (size_t i = 0; i < words.size(); i++)
        pointers[i] = words[i].data();
    return pointers;
}

[[noreturn]] void refuse_python(const std::string &interpreter, int cause)
{
    throw tanner_cxx::file_error(tanner_cxx::join("cannot run ", interpreter, ": ",
                                                  std::strerror(cause),
                                                  "; set TANNER_PYTHON to a Python 3"));
}

[[noreturn]] void run_python(std::vector<std::string> words)
{
    const auto pointers = python_call(words);
    execvp(pointers[0], pointers.data());
    refuse_python(words[0], errno);
}

// Runs Python to its end, and returns its wait status and what it printed.
std::pair<int, std::string> ask_python(std::vector<std::string> words)
{
    const auto pointers = python_call(words);
    int ends[2];
    if (pipe(ends) != 0)
        refuse_python(words[0], errno);
    for (const int end : ends)
        close_on_exec(end);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child = 0;
    const int cause =
        posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    std::pair<int, std::string> answer;
    char piece[65536];
    for (ssize_t got = 0; (got = read(ends[0], piece, sizeof piece)) > 0;)
        answer.second.append(piece, got);
    close(ends[0]);
    if (cause || waitpid(child, &answer.first, 0) < 0)
        refuse_python(words[0], cause ? cause : errno);
    return answer;
}

std::string companion_path(const std::string &program)
{
    const auto path = find_companion(program);
    if (!path)
        throw tanner_cxx::file_error(program + " is not where it was installed; install again");
    return *path;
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
    // Compiled modules would stay behind when the command is uninstalled.
    words.insert(words.begin(), {"-B", companion_path(program)});
    run_python(std::move(words));
}

void run_module(const char *user, const char *module, std::vector<std::string> words)
{
    words.insert(words.begin(),
                 {"-c", module_launcher, find_companion("places").value_or(""), user, module});
    run_python(std::move(words));
}

std::string read_array_file(const std::string &path, const std::optional<std::string> &variable)
{
    std::vector<std::string> words = {companion_path("array_file.py"), path};
    if (variable)
        words.push_back(*variable);
    auto [outcome, text] = ask_python(std::move(words));
    if (outcome != 0)
        tanner_cxx::refuse(path, ": ",
                           WIFEXITED(outcome) && !text.empty()
                               ? text
                               : "Python failed while reading it, so it may be damaged");
    return std::move(text);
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

status run_example(arguments &call)
{
    call.parse();
    std::vector<std::string> words;
    if (const auto name = call.operand(0))
        words.push_back(*name);
    run_module("example", "_example_command", std::move(words));
}

status run_link(arguments &call)
{
    run_module("link", "_link", call.words());
}

} // namespace tanner_command
