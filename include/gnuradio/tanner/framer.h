// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_FRAMER_H
#define GNURADIO_TANNER_FRAMER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Inserts a sync marker before each frame of bits. */
class GR_TANNER_API framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<framer>;
    /** Creates the block.
     *  @param length The number of bits in a frame. With 0, a marker precedes each packet of a
     *      tagged stream.
     *  @param marker The sync marker, in any form that tanner_marker_bits() reads.
     *  @param randomize Applies the CCSDS randomiser to each frame.
     *  @param options `randomizer`, `lead_in`, `lead_out`, `frame_start_key`, `burst_end_key` and
     *      `length_key`. */
    static sptr make(size_t length, const std::string &marker, bool randomize,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
