// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DVBS2_RECEIVER_H
#define GNURADIO_TANNER_DVBS2_RECEIVER_H

#include <gnuradio/tanner/receiver.h>

#include <optional>

namespace gr::tanner
{

struct dvbs2_settings {
    uint32_t gold_code = 0; /**< The number of the sequence that scrambles the symbols. */
    /** One of several streams. Without it: the first transport stream, or the BBFRAMEs of all. */
    std::optional<uint8_t> stream;
    bool bbframes = false; /**< Gives whole BBFRAMEs in place of transport packets. */
    /** Leaves failed packets out of the byte output. Otherwise they are there, with their transport
     *  error indicator set. Failed BBFRAMEs are always left out. */
    bool drop_failed = false;
};

/** Turns DVB-S2 of any MODCOD into a transport stream, or BBFRAMEs. Its ports are a receiver's. */
class GR_TANNER_API dvbs2_receiver : virtual public receiver
{
public:
    using sptr = std::shared_ptr<dvbs2_receiver>;
    /** Of a decoder's options it takes `rule` and `iterations`. `link.codes` must be empty. */
    static sptr make(double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &link = {},
                     const dvbs2_settings &settings = {});
};

} // namespace gr::tanner

#endif
