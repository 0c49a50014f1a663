// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ERROR_RATE_H
#define GNURADIO_TANNER_ERROR_RATE_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>

namespace gr::tanner
{

/** The totals of an error_rate block. */
struct error_counts {
    /** The number of bits that were compared, and the number that differed. */
    uint64_t bits = 0, bit_errors = 0;
    /** The number of complete frames, and the number of them with any error. */
    uint64_t frames = 0, frame_errors = 0;
};

/** Counts the errors in input 1, the decoded bits, against input 0, the reference bits.
 *
 *  The reference may run 16 Mbit ahead, so a decoder's latency cannot stall the flowgraph. Two
 *  optional float outputs give the bit error rate and the frame error rate, once for each frame.
 *  Any message on the port `reset` has the effect of reset(). Any thread may call the methods. */
class GR_TANNER_API error_rate : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<error_rate>;

    /** Creates the block.
     *  @param frame The number of bits in a frame.
     *  @param window The number of recent frames that the outputs cover, or 0 for all frames. */
    static sptr make(int64_t frame, int64_t window = 0);

    /** Returns the totals since the last reset. */
    virtual error_counts counts() const = 0;

    /** Clears the totals. The frame boundaries do not move. */
    virtual void reset() = 0;
};

} // namespace gr::tanner

#endif
