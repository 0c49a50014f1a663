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

/** Turns complex symbols into message bits by iterative demapping (BICM-ID), in which a demapper
 *  and a block decoder exchange extrinsic LLRs. set_options() changes the decoder's options,
 *  `rounds` and `noise_power`, which may be "auto". */
class GR_TANNER_API iterative_receiver : public tunable
{
public:
    using sptr = std::shared_ptr<iterative_receiver>;
    /** Creates the block.
     *  @param noise_power The mean of |noise|^2. Without it, the block estimates the noise power
     *      and the gain for each frame.
     *  @param options Those of tanner_loop_create(), and `rounds`, `interleaver` ("random", another
     *      kind, or "none"), `columns`, `seed`, `demapping`, `packed`, `noise_power_key`,
     *      `frame_start_key` and `burst_end_key`. */
    static sptr make(const code &code, const constellation &points,
                     std::optional<double> noise_power, const option_map &options = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif
