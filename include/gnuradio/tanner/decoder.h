// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DECODER_H
#define GNURADIO_TANNER_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** What block_decoder and stream_decoder share.
 *
 *  Log-likelihood ratios go in, positive meaning 1, and message bits come out, one per byte, or
 *  with `output` their soft values. The tags `frame_start`, `burst_end` and `code` are obeyed. The
 *  first bit of each frame or stretch has the tags `ok`, `iterations` and `corrected`. The message
 *  port `control` takes a dictionary of options, or one pair. Any thread may call these methods. */
class GR_TANNER_API decoder : virtual public gr::block
{
public:
    /** The most message bits by which the output lags the input. */
    virtual size_t latency() const = 0;

    /** The options in force, with each "auto" that applies worked out. */
    virtual option_map options() const = 0;

    /** Changes the named options and keeps the others. No bit is lost.
     *  If one is refused, throws std::invalid_argument and changes nothing. */
    virtual void set_options(const option_map &changes) = 0;
};

} // namespace gr::tanner

#endif
