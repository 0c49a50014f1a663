// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ITERATIVE_RECEIVER_H
#define GNURADIO_TANNER_ITERATIVE_RECEIVER_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/constellation.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

#include <optional>

namespace gr::tanner
{

/** Turns symbols into message bits, with a demapper and a block decoder in a loop. Without a noise
 *  power it estimates that, and the gain, for each frame.
 *
 *  The options are rounds; interleaver ("random", another kind, or "none"), columns and seed;
 *  demapping; packed; noise_power_key, frame_start_key and burst_end_key; and those of
 *  tanner_loop_create(). Tunable are these last, rounds, and noise_power, which may be "auto". */
class GR_TANNER_API iterative_receiver : public tunable
{
public:
    using sptr = std::shared_ptr<iterative_receiver>;
    static sptr make(const code &code, const constellation &points,
                     std::optional<double> noise_power, const option_map &options = {});

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif
