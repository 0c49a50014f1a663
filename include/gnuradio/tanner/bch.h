// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_BCH_H
#define GNURADIO_TANNER_BCH_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>
#include <gnuradio/tanner/status.h>

namespace gr::tanner
{

/** Adds the parity bits of DVB's outer BCH code. Both streams hold one bit per byte. */
class GR_TANNER_API bch_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bch_encoder>;
    /** Creates the encoder whose output is the message of the DVB code `inner`. The options are
     *  `frame_start_key`, `burst_end_key` and `packed`, with which the input is packed bytes. */
    static sptr make(const code &inner, const option_map &options = {});
};

/** Corrects the output of an LDPC decoder with DVB's outer BCH code, and removes the BCH parity
 *  bits. It replaces the tag `ok` of each frame with its own, and adds the tag `bch_corrected`. */
class GR_TANNER_API bch_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bch_decoder>;
    /** Creates the decoder that follows the DVB code `inner`. The options are those of
     *  bch_encoder. */
    static sptr make(const code &inner, const option_map &options = {});

    /** Returns the statistics since the block was created. Any thread may call this. */
    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif
