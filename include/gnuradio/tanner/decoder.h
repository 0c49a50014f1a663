// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DECODER_H
#define GNURADIO_TANNER_DECODER_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

namespace gr::tanner
{

/** The interface that block_decoder and stream_decoder share.
 *
 *  The input is log-likelihood ratios (LLRs), which are positive for 1. The output is the message
 *  bits, one per byte or `packed`, or their LLRs with the option `output`. The block obeys the tags
 *  `frame_start`, `burst_end` and `code`, and gives the first bit of each frame or segment the tags
 *  `ok`, `iterations` and `corrected`. No bit is lost when options change. */
class GR_TANNER_API decoder : public tunable
{
public:
    /** Returns the largest number of message bits by which the output can lag the input. */
    virtual size_t latency() const = 0;

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
    /** Changes the code, as encoder::set_code() does. If the encoder upstream announces its
     *  changes, this waits for the announcement. */
    virtual void set_code(const code &code) = 0;
    /** Changes the puncture mask, in the same way as set_code(). */
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif
