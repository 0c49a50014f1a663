// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_RECEIVER_H
#define GNURADIO_TANNER_RECEIVER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>
#include <tanner/radio.h>

#include <vector>

namespace gr::tanner
{

struct receiver_settings {
    /** The unit of every frequency: give it in Hz for Hz. With 1 they are in cycles per sample. */
    double sample_rate = 1;
    double frequency_offset = 0; /**< Where the signal is expected. */
    /** How far from there it may be, to either side, in symbol rates. */
    double search_range = TANNER_RADIO_USUAL_SEARCH_RANGE;
    std::vector<code> codes;        /**< Up to 16 that are not built in. */
    size_t status_interval = 25000; /**< Symbols between two messages on `status`. */
};

/** Turns the samples of a transmitter back into packets, whatever their code and modulation.
 *
 *  Packets leave as PDUs on the message port `out`, or on `failed`. Two outputs are optional: the
 *  bytes of the good packets, and then the equalised symbols. docs/blocks.md lists the metadata.
 *  Any thread may call the getters. */
class GR_TANNER_API receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<receiver>;
    /** Of a decoder's options it takes `rule`, `iterations`, `window` and `osd`. */
    static sptr make(double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &settings = {});

    /** A dictionary like those on the port `status`, but whose error rates cover all input. */
    virtual pmt::pmt_t status() const = 0;
    virtual bool locked() const = 0;
    /** Es/N0 and the offset of the latest signal; NaN before there is one. */
    virtual double snr_db() const = 0;
    virtual double frequency_offset() const = 0;
};

} // namespace gr::tanner

#endif
