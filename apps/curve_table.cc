// SPDX-License-Identifier: GPL-3.0-or-later
#include "curve_table.h"

#include "cxx/driver/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <iomanip>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr const char *wipe_line = "\r\x1b[K";

struct column {
    const char *title;
    int width;
};

constexpr std::array<column, 11> columns = {{{"", 8},
                                             {"frames", 11},
                                             {"errors", 7},
                                             {"bursts", 6},
                                             {"FER", 9},
                                             {"95% interval", 16},
                                             {"BER", 9},
                                             {"95% interval", 16},
                                             {"undetected", 10},
                                             {"iterations", 10},
                                             {"Mb/s", 7}}};
constexpr size_t bursts_column = 3;

using cells = std::array<std::string, columns.size()>;

std::string lay_out(const cells &texts, bool is_stream)
{
    std::string line;
    for (size_t i = 0; i < columns.size(); i++)
        if (is_stream || i != bursts_column)
            line += join(i ? " " : "", std::setw(columns[i].width), texts[i]);
    return line + '\n';
}

std::string scientific(double value, int decimals)
{
    return value == 0 ? "0" : join(std::scientific, std::setprecision(decimals), value);
}

std::string rate_of(const estimate &found)
{
    return found.rate > 0 ? scientific(found.rate, 2) : '<' + scientific(found.high, 1);
}

std::string interval_of(const estimate &found)
{
    return join(scientific(found.low, 1), "..", scientific(found.high, 1));
}

} // namespace

std::string curve_table::head(const curve_facts &facts, uint64_t seed, size_t threads) const
{
    constexpr const char *axis_titles[] = {"Eb/N0 dB", "Es/N0 dB", "p"};
    cells titles;
    for (size_t i = 0; i < columns.size(); i++)
        titles[i] = i ? columns[i].title : axis_titles[d_axis];
    return join(facts.code, facts.decoder.empty() ? "" : " ", facts.decoder, ", rate ",
                std::setprecision(4), facts.rate, ", ",
                facts.modulation == "bpsk" ? "" : facts.modulation + ", ", facts.channel, ", seed ",
                seed, ", ", threads, threads == 1 ? " thread\n" : " threads\n",
                lay_out(titles, d_is_stream));
}

std::string curve_table::line(const point_result &point) const
{
    const estimate fer = point.fer(), ber = point.ber();
    const tanner_counts &counts = point.counts;
    return lay_out({join(point.value), join(counts.frames), join(counts.frame_errors),
                    join(counts.bursts), rate_of(fer), interval_of(fer), rate_of(ber),
                    interval_of(ber), join(counts.undetected),
                    with_decimals(point.mean_iterations(), 2), with_decimals(point.mbps(), 1)},
                   d_is_stream);
}

progress_line::progress_line(bool is_stream)
    : d_is_stream(is_stream), d_is_terminal(isatty(STDERR_FILENO))
{
}

void progress_line::show(const point_result &point)
{
    const auto now = std::chrono::steady_clock::now();
    if (!d_is_terminal || now - d_last < std::chrono::milliseconds(200))
        return;
    d_last = now;
    std::string text =
        join(point.value, ": ", point.counts.bursts, d_is_stream ? " bursts in " : " errors in ",
             point.counts.frames, " frames, ", with_decimals(point.seconds, 0), " s");
    if (point.counts.frames > 0)
        text += join(", FER ", rate_of(point.fer()), ", BER ", rate_of(point.ber()), ", ",
                     with_decimals(point.mbps(), 1), " Mb/s");
    // A line that wraps could not be wiped.
    if (winsize size{}; ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        text.resize(std::min<size_t>(text.size(), size.ws_col - 1));
    std::cerr << wipe_line + text;
    d_shown = true;
}

void progress_line::clear()
{
    if (d_shown)
        std::cerr << wipe_line;
    d_shown = false;
}

} // namespace tanner_command
