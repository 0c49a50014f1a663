// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CCSDS_RECEIVER_H
#define GNURADIO_TANNER_CCSDS_RECEIVER_H

#include <gnuradio/tanner/receiver.h>
#include <tanner/standards.h>

namespace gr::tanner
{

/** The settings of a ccsds_receiver that describe the signal. */
struct ccsds_settings {
    /** The roll-off of the root-raised-cosine pulse, from 0.1 to 1. */
    double roll_off = TANNER_CCSDS_USUAL_ROLL_OFF;
    /** "ccsds-255", "ccsds-131071", "none", or "auto" to detect it. */
    std::string randomizer = "auto";
};

/** Turns the complex samples of CCSDS telemetry into transfer frames. It has the same ports as a
 *  receiver. */
class GR_TANNER_API ccsds_receiver : virtual public receiver
{
public:
    using sptr = std::shared_ptr<ccsds_receiver>;
    /** Creates the block. `modulation` is "bpsk" or "qpsk". Of the decoder's options it takes
     *  `rule` and `iterations`. `link.codes` must be empty. */
    static sptr make(const code &code, const std::string &modulation = "bpsk",
                     double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &link = {},
                     const ccsds_settings &settings = {});
};

} // namespace gr::tanner

#endif
