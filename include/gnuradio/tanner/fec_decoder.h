// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_FEC_DECODER_H
#define GNURADIO_TANNER_FEC_DECODER_H

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** The decoder of a block code, for gr-fec's stream, tagged and async wrappers. A packet holds any
 *  number of whole frames. An incomplete frame is logged as an error, and decodes to zeros. */
class GR_TANNER_API fec_decoder : public gr::fec::generic_decoder
{
public:
    using sptr = std::shared_ptr<fec_decoder>;

    /** Creates the decoder.
     *  @param frames The number of frames that a stream wrapper passes at once. A code that is not
     *      quasi-cyclic is decoded with one frame in each SIMD lane, so it needs many to be
     *      fast. */
    static sptr make(const code &code, const option_map &options = {}, size_t frames = 1);

protected:
    using generic_decoder::generic_decoder;
};

} // namespace gr::tanner

#endif
