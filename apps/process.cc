// SPDX-License-Identifier: GPL-3.0-or-later
#include "process.h"

#include "cxx/driver/output_file.h"

#define BOOST_DLL_USE_STD_FS
#include <boost/dll/runtime_symbol_info.hpp>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <iostream>

namespace tanner_command
{

namespace
{

std::atomic<int> last_signal{0};

void note_signal(int number)
{
    last_signal = number;
}

} // namespace

void catch_signals()
{
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action {
        };
        sigaction(number, nullptr, &action);
        if (number == SIGHUP && action.sa_handler == SIG_IGN) // As under nohup.
            continue;
        action = {};
        action.sa_handler = note_signal;
        sigaction(number, &action, nullptr);
    }
}

int caught_signal()
{
    return last_signal;
}

void flush_results()
{
    if (!std::cout.flush())
        tanner_cxx::raise_errno("write", "standard output");
}

std::optional<std::string> find_companion(const std::string &name)
{
    namespace fs = std::filesystem;
    std::error_code absent;
    const fs::path program = boost::dll::program_location(absent);
    const fs::path home = fs::weakly_canonical(program, absent).parent_path();
    if (program.empty() || absent)
        return std::nullopt;
    for (const fs::path &folder : {home / TANNER_COMPANIONS_FROM_BIN, home / "companions"})
        if (fs::exists(folder / name, absent))
            return folder / name;
    return std::nullopt;
}

} // namespace tanner_command
