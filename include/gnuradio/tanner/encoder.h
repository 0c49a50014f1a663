// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ENCODER_H
#define GNURADIO_TANNER_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Encodes with either kind of code. Both streams hold one bit per byte.
 *  When the input ends, the padding and the tail follow. Tags move with their bits, and
 *  `frame_start`, `burst_end` and `code` are obeyed. */
class GR_TANNER_API encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<encoder>;
    static sptr make(const code &code, const option_map &options = {});
};

} // namespace gr::tanner

#endif
