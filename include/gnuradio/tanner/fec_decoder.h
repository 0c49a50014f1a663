// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_FEC_DECODER_H
#define GNURADIO_TANNER_FEC_DECODER_H

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** A block code's decoder, for gr-fec's stream, tagged and async wrappers.
 *  A packet holds any number of whole frames; a partial one is logged as an error and gives zeros.
 */
class GR_TANNER_API fec_decoder : public gr::fec::generic_decoder
{
public:
    using sptr = std::shared_ptr<fec_decoder>;

    /** @param frames How many frames a stream wrapper hands over at once. A code without
     *                circulants is decoded across frames, and needs many to fill a vector. */
    static sptr make(const code &code, const option_map &options = {}, size_t frames = 1);

protected:
    using generic_decoder::generic_decoder;
};

} // namespace gr::tanner

#endif
