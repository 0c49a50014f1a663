// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DECODER_H
#define GNURADIO_TANNER_DECODER_H

#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/status.h>
#include <gnuradio/tanner/tunable.h>

namespace gr::tanner
{

/** What block_decoder and stream_decoder share.
 *
 *  Log-likelihood ratios go in, positive meaning 1, and message bits come out, one per byte or
 *  `packed`, or with `output` their LLRs. The tags `frame_start`, `burst_end` and `code` are
 * obeyed. The first bit of each frame or segment has the tags `ok`, `iterations` and `corrected`.
 * No bit is lost when options change. */
class GR_TANNER_API decoder : public tunable
{
public:
    /** The most message bits by which the output lags the input. */
    virtual size_t latency() const = 0;

    virtual decoder_status status() const = 0;
    /** As the encoder's. Behind an encoder that announces its changes, they wait for those. */
    virtual void set_code(const code &code) = 0;
    virtual void set_puncture(const std::string &mask) = 0;
};

} // namespace gr::tanner

#endif
