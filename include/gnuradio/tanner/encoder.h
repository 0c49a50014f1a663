// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ENCODER_H
#define GNURADIO_TANNER_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Encodes with either kind of code. Both streams hold one bit per byte, unless the
 *  option `packed` packs the input, or `packed_output` the output.
 *  When the input ends, the padding and the tail follow. Tags move with their bits, and
 *  `frame_start`, `burst_end` and `code` are obeyed. */
class GR_TANNER_API encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<encoder>;
    static sptr make(const code &code, const option_map &options = {});

    /** Any thread may call these two. They take effect at the next boundary of a frame and a byte,
     *  where the message ends. With the option `announce`, a decoder behind changes at the same
     *  bit. A refusal throws std::invalid_argument and changes nothing. */
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif
