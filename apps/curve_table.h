// SPDX-License-Identifier: GPL-3.0-or-later
// The points of a simulation, as people read them.
#ifndef TANNER_APPS_CURVE_TABLE_H
#define TANNER_APPS_CURVE_TABLE_H

#include "cxx/driver/results.h"

#include <chrono>

namespace tanner_command
{

class curve_table
{
public:
    curve_table(tanner_axis axis, bool is_stream) : d_axis(axis), d_is_stream(is_stream) {}

    // Both return whole lines, with their ends.
    std::string head(const tanner_cxx::curve_facts &facts, uint64_t seed, size_t threads) const;
    std::string line(const tanner_cxx::point_result &point) const;

private:
    tanner_axis d_axis;
    bool d_is_stream;
};

// One line on standard error that is drawn again and again, if that is a terminal.
class progress_line
{
public:
    explicit progress_line(bool is_stream);
    ~progress_line() { clear(); }
    progress_line(const progress_line &) = delete;
    progress_line &operator=(const progress_line &) = delete;

    void show(const tanner_cxx::point_result &point);
    void clear();

private:
    bool d_is_stream, d_is_terminal, d_shown = false;
    std::chrono::steady_clock::time_point d_last;
};

} // namespace tanner_command

#endif
