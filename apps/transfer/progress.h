// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_PROGRESS_H
#define TANNER_APPS_TRANSFER_PROGRESS_H

#include "waiting.h"

#include "cxx/driver/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>
#include <utility>

namespace tanner_command
{

// Standard error: lines that stay, and on a terminal one line below them that is kept up to date.
class progress
{
public:
    progress() = default;
    progress(const progress &) = delete;
    progress &operator=(const progress &) = delete;
    ~progress() { clear(); }

    bool is_due() const { return d_is_terminal && seconds_now() >= d_next; }

    void show(const std::string &line)
    {
        // A line that wraps could not be taken back.
        winsize window{};
        const bool has_width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
        std::cerr << '\r' + line.substr(0, has_width ? window.ws_col - 1U : line.size()) + "\033[K";
        d_is_shown = true;
        d_next = seconds_now() + interval;
    }

    template <class... Parts>
    void say(const Parts &...parts)
    {
        clear();
        std::cerr << tanner_cxx::join("tanner: ", parts..., '\n');
    }

private:
    void clear()
    {
        if (std::exchange(d_is_shown, false))
            std::cerr << "\r\033[K";
    }

    static constexpr double interval = 0.25;
    bool d_is_terminal = isatty(STDERR_FILENO), d_is_shown = false;
    double d_next = seconds_now() + interval;
};

} // namespace tanner_command

#endif
