// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_TRANSMITTER_H
#define GNURADIO_TANNER_TRANSMITTER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <tanner/radio.h>

#include <optional>

namespace gr::tanner
{

struct transmitter_settings {
    std::string length_key = "packet_len"; /**< Of the tag that counts a burst's samples, or "". */
    size_t backlog = 256 << 20;            /**< Bytes of PDUs that may wait; 0 for no limit. */
    /** Tells the byte stream from other senders'. Without one, each run draws a random number. */
    std::optional<uint32_t> transfer;
};

/** Turns PDUs of bytes on the message port `in`, and the bytes of an optional input, into samples.
 *
 *  A block code sends each packet as a burst, with the tags tx_sob and tx_eob. A convolutional code
 *  sends one stream, with idle fill while the source is silent. A PDU that cannot be sent leaves on
 *  the message port `failed`, with the `reason` in its metadata. */
class GR_TANNER_API transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<transmitter>;
    static sptr make(const code &code = TANNER_RADIO_USUAL_CODE,
                     const std::string &modulation = TANNER_RADIO_USUAL_MODULATION,
                     double samples_per_symbol = TANNER_RADIO_USUAL_SAMPLES,
                     const transmitter_settings &settings = {});

    /** Any thread may call these two. They hold from the next packet on, and a stream is ended
     *  first. A refusal throws std::invalid_argument and changes nothing. */
    virtual void set_code(const code &code) = 0;
    virtual void set_modulation(const std::string &modulation) = 0;

    /** The PDUs that have been sent or refused. A source can pace itself by this, from any thread.
     */
    virtual uint64_t pdus_done() const = 0;
};

} // namespace gr::tanner

#endif
