// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_FEC_ENCODER_H
#define GNURADIO_TANNER_FEC_ENCODER_H

#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** The encoder of a block code, for gr-fec's stream, tagged and async wrappers. A packet holds any
 *  number of whole frames. Any other packet is logged as an error, and yields no bits. */
class GR_TANNER_API fec_encoder : public gr::fec::generic_encoder
{
public:
    using sptr = std::shared_ptr<fec_encoder>;
    /** Creates the encoder. It takes the options of an encoder, except `ending` and `padding`. */
    static sptr make(const code &code, const option_map &options = {});

protected:
    using generic_encoder::generic_encoder;
};

} // namespace gr::tanner

#endif
