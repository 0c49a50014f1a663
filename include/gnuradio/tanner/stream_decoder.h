// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_STREAM_DECODER_H
#define GNURADIO_TANNER_STREAM_DECODER_H

#include <gnuradio/tanner/decoder.h>

namespace gr::tanner
{

/** Decodes an LDPC convolutional (spatially coupled) code in a sliding window. It finds the
 *  alignment of the stream by itself, and marks each lock with the tag `locked`. */
class GR_TANNER_API stream_decoder : public decoder
{
public:
    using sptr = std::shared_ptr<stream_decoder>;
    /** Creates the block. It takes the options of a stream decoder, `packed`, and the keys of its
     *  tags. */
    static sptr make(const code &code, const option_map &options = {});
};

} // namespace gr::tanner

#endif
