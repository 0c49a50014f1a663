// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_BLOCK_DECODER_H
#define GNURADIO_TANNER_BLOCK_DECODER_H

#include <gnuradio/tanner/decoder.h>

namespace gr::tanner
{

/** Decodes the frames of an LDPC block code. A frame begins at the first LLR, and at each LLR that
 *  has the tag `frame_start`. */
class GR_TANNER_API block_decoder : public decoder
{
public:
    using sptr = std::shared_ptr<block_decoder>;
    /** Creates the block. It takes the options of a block decoder, `packed`, and the keys of its
     *  tags. */
    static sptr make(const code &code, const option_map &options = {});
};

} // namespace gr::tanner

#endif
