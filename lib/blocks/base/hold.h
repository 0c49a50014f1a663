// SPDX-License-Identifier: GPL-3.0-or-later
// How long a block waits for more input before it makes do with what it has.
#ifndef TANNER_BLOCKS_BASE_HOLD_H
#define TANNER_BLOCKS_BASE_HOLD_H

#include <gnuradio/logger.h>
#include <gnuradio/prefs.h>

#include <chrono>

namespace gr::tanner
{

// How long output may be held back in the hope of more input. What is then given out rests on
// fewer samples, so a run that must be repeatable sets a time that never passes.
inline std::chrono::milliseconds hold_time()
{
    constexpr long usual = 20, day = 86400000;
    const long asked = prefs::singleton()->get_long("tanner", "hold_ms", usual);
    if (asked >= 0 && asked <= day)
        return std::chrono::milliseconds(asked);
    logger("tanner").warn("hold_ms={} in GNU Radio's settings is not from 0 to {}; using {}", asked,
                          day, usual);
    return std::chrono::milliseconds(usual);
}

// How often the scheduler asks again while there is no input, with and without a deadline.
constexpr unsigned short_poll_ms = 10, usual_poll_ms = 250;

} // namespace gr::tanner

#endif
