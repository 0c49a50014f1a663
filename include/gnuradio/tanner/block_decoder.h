// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_BLOCK_DECODER_H
#define GNURADIO_TANNER_BLOCK_DECODER_H

#include <gnuradio/tanner/decoder.h>

namespace gr::tanner
{

/** Decodes the frames of a block code. The first LLR begins a frame, as does each that
 *  has the tag `frame_start`. */
class GR_TANNER_API block_decoder : public decoder
{
public:
    using sptr = std::shared_ptr<block_decoder>;
    static sptr make(const code &code, const option_map &options = {});
};

} // namespace gr::tanner

#endif
