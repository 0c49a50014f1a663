// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CCSDS_RECEIVER_H
#define GNURADIO_TANNER_CCSDS_RECEIVER_H

#include <gnuradio/tanner/receiver.h>
#include <tanner/standards.h>

namespace gr::tanner
{

struct ccsds_settings {
    double roll_off = TANNER_CCSDS_USUAL_ROLL_OFF; /**< Of the root-raised-cosine pulse. */
    std::string randomizer = "auto";               /**< Or "ccsds-255", "ccsds-131071" or "none". */
};

/** Turns CCSDS telemetry in "bpsk" or "qpsk" into transfer frames. Its ports are a receiver's. */
class GR_TANNER_API ccsds_receiver : virtual public receiver
{
public:
    using sptr = std::shared_ptr<ccsds_receiver>;
    /** Of a decoder's options it takes `rule` and `iterations`. `link.codes` must be empty. */
    static sptr make(const code &code, const std::string &modulation = "bpsk",
                     double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &link = {},
                     const ccsds_settings &settings = {});
};

} // namespace gr::tanner

#endif
