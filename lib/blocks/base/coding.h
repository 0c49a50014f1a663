// SPDX-License-Identifier: GPL-3.0-or-later
// What the blocks need to know about codes, patterns and options beyond the C API.
#ifndef TANNER_BLOCKS_BASE_CODING_H
#define TANNER_BLOCKS_BASE_CODING_H

#include "cxx/core.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

template <class Item>
io_signature::sptr stream_of()
{
    return io_signature::make(1, 1, sizeof(Item));
}

// One turn of a puncture mask: `sent` bits of `length`.
struct turn {
    uint64_t sent, length;
};

inline turn turn_of(const tanner_pattern *pattern)
{
    const size_t length = tanner_pattern_length(pattern);
    return {tanner_pattern_index(pattern, length), length};
}

inline turn turn_of(const option_map &options)
{
    const auto mask = options.find("puncture");
    if (mask == options.end() || mask->second.empty())
        return {1, 1};
    return turn_of(tanner_cxx::make_pattern(mask->second).get());
}

// Message bits and bits sent, in proportion.
struct code_rate {
    uint64_t message, sent;
};

inline code_rate rate_of(const code &code, const option_map &options)
{
    const turn mask = turn_of(options);
    return {tanner_code_k(code.get()) * mask.length, tanner_code_n(code.get()) * mask.sent};
}

} // namespace gr::tanner

#endif
