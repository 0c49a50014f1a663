// SPDX-License-Identifier: GPL-3.0-or-later
// The rates of codes and puncture masks as exact fractions.
#ifndef TANNER_BLOCKS_CODING_RATES_H
#define TANNER_BLOCKS_CODING_RATES_H

#include "cxx/core.h"

#include <gnuradio/logger.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

// One period of a puncture mask: `sent` bits of `length`.
struct mask_period {
    uint64_t sent, length;
};

inline mask_period period_of(const tanner_pattern *pattern)
{
    const size_t length = tanner_pattern_length(pattern);
    return {tanner_pattern_index(pattern, length), length};
}

inline mask_period period_of(const option_map &options)
{
    const auto mask = options.find("puncture");
    if (mask == options.end() || mask->second.empty())
        return {1, 1};
    return period_of(tanner_cxx::make_pattern(mask->second).get());
}

inline void warn_of_mask(const code &code, const std::string &mask)
{
    if (tanner_error err{}; tanner_mask_check(code.get(), mask.c_str(), &err) == TANNER_WARNING)
        logger("tanner").warn("{:s}", err.message);
}

inline tanner_cxx::encoder_ptr make_checked_encoder(const code &code, const option_map &options)
{
    auto encoder = tanner_cxx::make_encoder(code.get(), options);
    if (options.count("puncture"))
        warn_of_mask(code, options.at("puncture"));
    return encoder;
}

// Message bits and bits sent, in proportion.
struct code_rate {
    uint64_t message, sent;
};

inline code_rate rate_of(const code &code, const option_map &options)
{
    const mask_period mask = period_of(options);
    return {tanner_code_k(code.get()) * mask.length, tanner_code_n(code.get()) * mask.sent};
}

} // namespace gr::tanner

#endif
