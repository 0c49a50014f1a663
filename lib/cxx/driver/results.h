// SPDX-License-Identifier: GPL-3.0-or-later
// What is known of one point of a curve, and its columns in CSV and in Python.
#ifndef TANNER_CXX_DRIVER_RESULTS_H
#define TANNER_CXX_DRIVER_RESULTS_H

#include <tanner/simulate.h>

#include <string>
#include <variant>
#include <vector>

namespace tanner_cxx
{

// What all points of a curve have in common.
struct curve_facts {
    std::string code, channel;
    std::string decoder; // The options that are not at their defaults.
    double rate, limit_ebn0_db, limit_probability;
    std::string modulation; // Its name, with the demapping and interleaver unless exact and none.
    // Of a block code: the channel that knows its finite-length limit, and the bits that it sends.
    tanner_channel *theory = nullptr;
    double sent_bits = 0;
};

// An error rate and its 95% interval.
struct estimate {
    double rate, low, high;
};

struct point_result {
    double value; // On the axis of the run.
    tanner_point channel;
    tanner_counts counts;
    double seconds;

    // These need at least one frame.
    estimate fer() const;
    estimate ber() const;
    double mean_iterations() const;
    double mbps() const;
};

void operator+=(tanner_counts &sum, const tanner_counts &more);

struct cell {
    const char *column;
    std::variant<uint64_t, double, std::string> value; // NaN where a number has no meaning.
};
using row = std::vector<cell>;

// The numbers come first and the texts last.
row make_row(const curve_facts &facts, const point_result &point);
// A row with the same columns, and values that mean nothing.
row blank_row();

// Both return one line, without its end.
std::string csv_header(const row &cells);
std::string csv_line(const row &cells);

} // namespace tanner_cxx

#endif
