// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_ERROR_RATE_H
#define GNURADIO_TANNER_ERROR_RATE_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>

namespace gr::tanner
{

struct error_counts {
    uint64_t bits = 0, bit_errors = 0;
    uint64_t frames = 0, frame_errors = 0; /**< Of whole frames. */
};

/** Counts the errors of input 1, the decoded bits, against input 0, the reference.
 *
 *  The reference may run 16 Mbit ahead, so a decoder's latency cannot stall the flowgraph. Two
 *  optional float outputs give the bit and the frame error rate, once a frame. Any message on the
 *  port `reset` does what reset() does. Any thread may call these methods. */
class GR_TANNER_API error_rate : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<error_rate>;

    /** @param frame  Bits in a frame.
     *  @param window The outputs cover this many of the latest frames; 0 covers all. */
    static sptr make(int64_t frame, int64_t window = 0);

    /** The totals since the last reset. */
    virtual error_counts counts() const = 0;

    /** Counts afresh. The frames keep their boundaries. */
    virtual void reset() = 0;
};

} // namespace gr::tanner

#endif
