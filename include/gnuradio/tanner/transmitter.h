// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_TRANSMITTER_H
#define GNURADIO_TANNER_TRANSMITTER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <tanner/radio.h>

#include <optional>

namespace gr::tanner
{

/** The less common settings of a transmitter. */
struct transmitter_settings {
    /** The key of the tag that gives the number of samples in a burst, or "" for no such tag. */
    std::string length_key = "packet_len";
    size_t backlog = 256 << 20; /**< The most bytes of PDUs that may wait, or 0 for no limit. */
    /** An identifier that distinguishes this byte stream from those of other senders. Without it,
     *  each run draws a random one. */
    std::optional<uint32_t> transfer;
};

/** Turns data into complex baseband samples. The data is PDUs of bytes on the message port `in`, or
 *  bytes on an optional stream input.
 *
 *  With a block code, each packet is sent as a burst, with the tags `tx_sob` and `tx_eob`. With a
 *  convolutional code, the signal is one continuous stream, which carries idle fill while there is
 *  no data. A PDU that cannot be sent leaves on the message port `failed`, with the `reason` in its
 *  metadata. */
class GR_TANNER_API transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<transmitter>;
    /** Creates the block. `samples_per_symbol` is the sample rate divided by the symbol rate, and
     *  may be any real number from 2 to 10,000. */
    static sptr make(const code &code = TANNER_RADIO_USUAL_CODE,
                     const std::string &modulation = TANNER_RADIO_USUAL_MODULATION,
                     double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const transmitter_settings &settings = {});

    /** Changes the code from the next packet on. A stream is first terminated with its tail. Any
     *  thread may call this. If the code is refused, it throws std::invalid_argument and changes
     *  nothing. */
    virtual void set_code(const code &code) = 0;
    /** Changes the modulation, in the same way as set_code(). */
    virtual void set_modulation(const std::string &modulation) = 0;

    /** Returns the number of PDUs that have been sent or refused, by which a source can pace
     *  itself. Any thread may call this. */
    virtual uint64_t pdus_done() const = 0;
};

} // namespace gr::tanner

#endif
