// SPDX-License-Identifier: GPL-3.0-or-later
// The measurements behind tanner bench.
#ifndef TANNER_APPS_TIMING_H
#define TANNER_APPS_TIMING_H

#include "baseline.h"

#include "cxx/core.h"

#include <optional>
#include <vector>

namespace tanner_command
{

struct speed {
    double bits_per_second = 0, edges_per_second = 0;
    double iterations = 0, ber = 0;
};

// A random message, encoded and sent over AWGN, on which coders are timed. Each time is the best
// of a few turns that take `seconds` together.
class workload
{
public:
    // `mask` may be empty. Without a level, takes one 1.8 dB above the capacity limit.
    workload(const tanner_code *code, const std::string &mask, std::optional<double> ebn0_db,
             double seconds);

    double ebn0_db() const { return d_ebn0_db; }
    speed time_encoder() const;
    // The mask must not be empty.
    speed time_mask(bool depuncture) const;
    // With `lone`, each frame is finished before the next is given.
    speed time_decoder(tanner_decoder *decoder, bool lone) const;
    // Needs a block code without a mask.
    speed time_baseline(baseline &decoder) const;

private:
    speed summarize(double edges_per_second, double bits_per_second, const uint8_t *decoded,
                    size_t count) const;

    const tanner_code *d_code;
    std::string d_mask;
    double d_seconds, d_ebn0_db;
    std::vector<uint8_t> d_message;
    std::vector<float> d_llrs;
};

} // namespace tanner_command

#endif
