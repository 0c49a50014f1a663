// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEFRAMER_H
#define GNURADIO_TANNER_DEFRAMER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Finds the sync markers of a framer in a stream of LLRs, and corrects the polarity of the
 *  LLRs. */
class GR_TANNER_API deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<deframer>;
    /** Creates the block.
     *  @param length The number of LLRs to output after each marker. With 0, every LLR is output.
     *  @param randomize Must be the same as in the framer.
     *  @param qpsk Also resolves the 90-degree phase ambiguity of QPSK.
     *  @param options `randomizer`, `threshold`, `frame_start_key` and `burst_end_key`. */
    static sptr make(size_t length, const std::string &marker, bool randomize, bool qpsk,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
