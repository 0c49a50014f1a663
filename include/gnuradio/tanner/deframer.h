// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEFRAMER_H
#define GNURADIO_TANNER_DEFRAMER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Finds a framer's markers in LLRs, and corrects their polarity. It gives out the `length`
 *  values behind each marker, or with 0 all values. `randomize` is the framer's, and `qpsk`
 *  also resolves the 90-degree phase ambiguity of QPSK.
 *  The options are randomizer, threshold, frame_start_key and burst_end_key. */
class GR_TANNER_API deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<deframer>;
    static sptr make(size_t length, const std::string &marker, bool randomize, bool qpsk,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
