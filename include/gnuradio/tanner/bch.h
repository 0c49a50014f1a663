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

/** Adds the parity of the outer BCH code that DVB puts before the LDPC code `inner`. Both streams
 *  hold one bit per byte. The options are frame_start_key, burst_end_key, and packed, which packs
 * the message. */
class GR_TANNER_API bch_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bch_encoder>;
    static sptr make(const code &inner, const option_map &options = {});
};

/** Corrects the bits that the decoder of `inner` gives, and removes the parity. Each frame's tag
 *  `ok` is replaced by its own, and `bch_corrected` is added. The options are the encoder's. */
class GR_TANNER_API bch_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bch_decoder>;
    static sptr make(const code &inner, const option_map &options = {});

    virtual decoder_status status() const = 0;
};

} // namespace gr::tanner

#endif
