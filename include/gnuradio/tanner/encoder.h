// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ENCODER_H
#define GNURADIO_TANNER_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Encodes with an LDPC block code or convolutional code. Both streams hold one bit per byte by
 *  default. When the input ends, the padding and the tail follow. Tags move with their bits, and
 *  the block obeys the tags `frame_start`, `burst_end` and `code`. */
class GR_TANNER_API encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<encoder>;
    /** Creates the block. It takes the options of an encoder, `announce`, and the keys of its tags.
     *  With `packed` the input is packed bytes, and with `packed_output` the output is. */
    static sptr make(const code &code, const option_map &options = {});

    /** Changes the code where a frame and a byte next end together. The message ends there, with
     *  its padding and tail. With the option `announce`, a decoder downstream changes at the same
     *  bit. Any thread may call this. If the code is refused, it throws std::invalid_argument and
     *  changes nothing. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif
