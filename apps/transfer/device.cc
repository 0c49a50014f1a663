// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include "process.h"
#include "waiting.h"

#include "cxx/driver/text.h"

#ifdef __linux__
#include <sys/prctl.h>
#endif
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <iomanip>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

// Runs in the new process, with the socket as its standard input.
[[noreturn]] void become_opener(int socket, const std::vector<std::string> &words)
{
    // The terminal's signals are the command's, which then ends this process in good order.
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_IGN);
    std::signal(SIGHUP, SIG_IGN);
#ifdef __linux__
    // Elsewhere it ends when it finds the socket closed, which a driver that hangs can prevent.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    dup2(socket, STDIN_FILENO);
    // GNU Radio and the drivers log to standard output, which may be carrying the data.
    dup2(STDERR_FILENO, STDOUT_FILENO);
    try {
        run_module("--device", "_device", words);
    } catch (const std::exception &error) {
        std::cerr << "tanner: " << error.what() << '\n';
    }
    _exit(2);
}

} // namespace

device::device(const arguments &call, bool transmits, double sample_rate, double width)
    : d_name(call.text("device").value()), d_transmits(transmits)
{
    const auto exactly = [](std::optional<double> number) {
        return number ? join(std::setprecision(17), *number) : "";
    };
    const std::vector<std::string> words = {transmits ? "tx" : "rx",
                                            d_name,
                                            exactly(call.number("frequency", 1, 1e12)),
                                            exactly(sample_rate),
                                            exactly(width),
                                            exactly(call.number("gain", -200, 200)),
                                            call.text("antenna").value_or("")};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        raise_errno("open", d_name);
    d_socket = owned_descriptor(close_on_exec(ends[0]));
    {
        const owned_descriptor far_end(close_on_exec(ends[1]));
        d_process = fork();
        if (d_process == 0)
            become_opener(far_end.get(), words);
    }
    if (d_process < 0)
        raise_errno("open", d_name);

    // One byte says that the radio runs. Some radios load their firmware first.
    const double patience = std::min(60.0, read_seconds(call) + 5), start = seconds_now();
    while (!wait_for(d_socket.get(), POLLIN, longest_wait)) {
        if (!caught_signal() && seconds_now() < start + patience)
            continue;
        end(0);
        if (caught_signal())
            throw interrupted{"the radio had not started"};
        throw file_error(join("--device ", d_name, ": the radio has not started within ", patience,
                              " s; check that it is not in use"));
    }
    if (char ready = 0; read(d_socket.get(), &ready, 1) != 1) {
        end(1);
        throw already_reported{};
    }
}

device::~device()
{
    if (d_process > 0)
        end(2);
}

owned_descriptor device::samples() const
{
    return owned_descriptor(fcntl(d_socket.get(), F_DUPFD_CLOEXEC, 0));
}

// Returns whether the process ended well within `patience` seconds. It is gone in any case.
bool device::end(double patience)
{
    shutdown(d_socket.get(), SHUT_WR);
    if (!d_transmits)
        shutdown(d_socket.get(), SHUT_RD);
    int outcome = -1;
    const double deadline = seconds_now() + patience;
    while (waitpid(d_process, &outcome, WNOHANG) == 0) {
        if (seconds_now() >= deadline)
            kill(d_process, SIGKILL);
        wait_for(-1, 0, longest_wait / 10);
    }
    d_process = -1;
    return outcome == 0;
}

void device::close()
{
    // The opener gives up by itself on a radio that stalls, so this is only for a driver that
    // hangs.
    constexpr double patience = 120;
    if (d_process > 0 && !end(d_transmits ? patience : patience / 10))
        throw file_error(join("--device ", d_name, ": the radio failed",
                              d_transmits ? ", and not all was sent" : ""));
}

} // namespace tanner_command
