// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_FRAMER_H
#define GNURADIO_TANNER_FRAMER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Puts a sync marker before each `length` bits, or with 0 before each tagged packet.
 *  The options are randomizer, lead_in, lead_out, frame_start_key, burst_end_key and length_key. */
class GR_TANNER_API framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<framer>;
    static sptr make(size_t length, const std::string &marker, bool randomize,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
