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

/** The settings that the receivers of samples share. */
struct receiver_settings {
    /** The sample rate, which sets the unit of every frequency. If it is in Hz, so are they. If it
     *  is 1, they are in cycles per sample. */
    double sample_rate = 1;
    double frequency_offset = 0; /**< The expected centre frequency of the signal. */
    /** How far to search on either side of that, in multiples of the symbol rate. */
    double search_range = TANNER_RADIO_USUAL_SEARCH_RANGE;
    /** Up to 16 codes that the signal may use and that are not built in. */
    std::vector<code> codes;
    /** The number of symbols between two messages on the port `status`. */
    size_t status_interval = 25000;
};

/** Turns the complex samples of a transmitter back into packets, whatever their code and
 *  modulation.
 *
 *  Good packets leave as PDUs on the message port `out`, and the others on `failed`. There are two
 *  optional stream outputs: the bytes of the good packets, and the equalised symbols.
 *  docs/reference/radio.md lists the metadata. Any thread may call the getters. */
class GR_TANNER_API receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<receiver>;
    /** Creates the block. Of the decoder's options it takes `rule`, `iterations`, `window` and
     *  `osd`. */
    static sptr make(double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const option_map &options = {}, const receiver_settings &settings = {});

    /** Returns a dictionary like those on the port `status`, except that its error rates cover all
     *  the input so far. */
    virtual pmt::pmt_t status() const = 0;
    /** Returns whether a valid header has been received within the last 65,536 symbols. */
    virtual bool locked() const = 0;
    /** Returns the latest signal's Es/N0 in dB, or NaN until there is a signal. */
    virtual double snr_db() const = 0;
    /** Returns the latest signal's carrier offset in the unit of `sample_rate`, or NaN until there
     *  is a signal. */
    virtual double frequency_offset() const = 0;
};

} // namespace gr::tanner

#endif
