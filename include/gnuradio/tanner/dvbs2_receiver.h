// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DVBS2_RECEIVER_H
#define GNURADIO_TANNER_DVBS2_RECEIVER_H

#include <gnuradio/tanner/receiver.h>

#include <optional>

namespace gr::tanner
{

/** The settings of a dvbs2_receiver that are specific to DVB-S2. */
struct dvbs2_settings {
    /** The index of the physical-layer scrambling sequence. Broadcasts use 0. */
    uint32_t gold_code = 0;
    /** The input stream to select from a multistream signal. Without it, the block outputs the
     *  first transport stream that it sees, or the BBFRAMEs of all streams. */
    std::optional<uint8_t> stream;
    /** Outputs whole baseband frames (BBFRAMEs) instead of transport stream packets. */
    bool bbframes = false;
    /** Leaves failed packets out of the byte output. Otherwise they are output with their transport
     *  error indicator set. Failed BBFRAMEs are always left out. */
    bool drop_failed = false;
};

/** Turns the complex samples of a DVB-S2 signal with any MODCOD into a transport stream or
 *  BBFRAMEs. It has the same ports as a receiver. */
class GR_TANNER_API dvbs2_receiver : virtual public receiver
{
public:
    using sptr = std::shared_ptr<dvbs2_receiver>;
    /** Creates the block. Of the decoder's options it takes `rule` and `iterations`. `link.codes`
     *  must be empty. */
    static sptr make(double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &link = {},
                     const dvbs2_settings &settings = {});
};

} // namespace gr::tanner

#endif
