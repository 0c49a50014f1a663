// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_STREAM_DECODER_H
#define GNURADIO_TANNER_STREAM_DECODER_H

#include <gnuradio/tanner/decoder.h>

namespace gr::tanner
{

/** Decodes a convolutional (spatially coupled) code. It finds its alignment in the stream by
 * itself, and then tags `locked`. */
class GR_TANNER_API stream_decoder : public decoder
{
public:
    using sptr = std::shared_ptr<stream_decoder>;
    static sptr make(const code &code, const option_map &options = {});
};

} // namespace gr::tanner

#endif
