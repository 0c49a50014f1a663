// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/results.h"

#include "cxx/driver/text.h"

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

#include <cmath>
#include <iomanip>

namespace tanner_cxx
{

namespace
{

constexpr double each_tail = 0.025;

// Clopper and Pearson's interval, exact for the frames of a block code. Errors in bursts vary as
// much as fewer independent ones would, so both counts are divided by sum(size^2) / sum(size)
// (after Korn and Graubard, 1998). A few bursts may well have missed the large ones, so for the
// upper end that factor's excess over 1 is widened as Student's t widens a normal interval.
estimate estimate_rate(uint64_t error_count, uint64_t trial_count, double burst_sizes_squared)
{
    namespace math = boost::math;
    const auto wrong = static_cast<double>(error_count);
    const auto right = static_cast<double>(trial_count - error_count);
    const double factor = wrong > 0 ? burst_sizes_squared / wrong : 1;
    const math::students_t few(std::max(wrong / factor - 1, 1.0));
    const double widening = quantile(few, each_tail) / quantile(math::normal(), each_tail);
    const double wider = 1 + (factor - 1) * widening * widening;
    return {wrong / (wrong + right),
            wrong > 0 ? math::ibeta_inv(wrong / factor, right / factor + 1, each_tail) : 0,
            right > 0 ? math::ibetac_inv(wrong / wider + 1, right / wider, each_tail) : 1};
}

struct csv_writer {
    std::string operator()(uint64_t count) const { return std::to_string(count); }

    std::string operator()(double number) const
    {
        return std::isnan(number) ? "" : join(std::setprecision(9), number);
    }

    // A name may be any path. It stays on its line, and no spreadsheet takes it for a formula.
    std::string operator()(const std::string &text) const
    {
        std::string safe = text.find_first_of("=+-@") == 0 ? "'" : "";
        for (const char letter : text) {
            const bool is_control = static_cast<unsigned char>(letter) < ' ';
            safe.append(letter == '"' ? 2 : 1, is_control ? '?' : letter);
        }
        return safe.find_first_of(",;\"") == std::string::npos ? safe : '"' + safe + '"';
    }
};

} // namespace

estimate point_result::fer() const
{
    return estimate_rate(counts.frame_errors, counts.frames, counts.burst_frames_squared);
}

estimate point_result::ber() const
{
    // With no burst seen, nothing says that one would be smaller than a frame.
    const estimate frames = fer();
    if (counts.bit_errors == 0)
        return frames;
    const estimate bits = estimate_rate(counts.bit_errors, counts.bits, counts.burst_bits_squared);
    return {bits.rate, bits.low, std::min(bits.high, frames.high)};
}

double point_result::mean_iterations() const
{
    return counts.iterations / static_cast<double>(counts.frames);
}

double point_result::mbps() const
{
    return static_cast<double>(counts.bits) / seconds / 1e6;
}

void operator+=(tanner_counts &sum, const tanner_counts &more)
{
    sum.frames += more.frames;
    sum.frame_errors += more.frame_errors;
    sum.bits += more.bits;
    sum.bit_errors += more.bit_errors;
    sum.undetected += more.undetected;
    sum.bursts += more.bursts;
    sum.burst_frames_squared += more.burst_frames_squared;
    sum.burst_bits_squared += more.burst_bits_squared;
    sum.iterations += more.iterations;
}

row make_row(const curve_facts &facts, const point_result &point)
{
    const estimate fer = point.fer(), ber = point.ber();
    const auto finite_limit = [&](tanner_axis axis) {
        const double reached = fer.rate > 0 ? fer.rate : fer.high;
        return facts.theory
                   ? tanner_channel_finite_limit(facts.theory, axis, facts.sent_bits, reached)
                   : NAN;
    };
    return {
        {"ebn0_db", point.channel.ebn0_db},
        {"frames", point.counts.frames},
        {"frame_errors", point.counts.frame_errors},
        {"bits", point.counts.bits},
        {"bit_errors", point.counts.bit_errors},
        {"fer", fer.rate},
        {"ber", ber.rate},
        {"mean_iterations", point.mean_iterations()},
        {"undetected", point.counts.undetected},
        {"bursts", point.counts.bursts},
        {"fer_low", fer.low},
        {"fer_high", fer.high},
        {"ber_low", ber.low},
        {"ber_high", ber.high},
        {"seconds", point.seconds},
        {"mbps", point.mbps()},
        {"esn0_db", point.channel.esn0_db},
        {"probability", point.channel.probability},
        {"channel_ber", point.channel.channel_ber},
        {"uncoded_ber", point.channel.uncoded_ber},
        {"rate", facts.rate},
        {"limit_ebn0_db", facts.limit_ebn0_db},
        {"limit_probability", facts.limit_probability},
        {"finite_limit_ebn0_db", finite_limit(TANNER_AXIS_EBN0)},
        {"finite_limit_probability", finite_limit(TANNER_AXIS_PROBABILITY)},
        {"channel", facts.channel},
        {"modulation", facts.modulation},
        {"decoder", facts.decoder},
        {"code", facts.code},
    };
}

row blank_row()
{
    point_result point{};
    point.counts.frames = point.counts.bits = 1;
    point.seconds = 1;
    return make_row({}, point);
}

std::string csv_header(const row &cells)
{
    std::string line;
    for (const cell &each : cells)
        line.append(",").append(each.column);
    return line.substr(1);
}

std::string csv_line(const row &cells)
{
    std::string line;
    for (const cell &each : cells)
        line.append(",").append(std::visit(csv_writer{}, each.value));
    return line.substr(1);
}

} // namespace tanner_cxx
