// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_STATUS_H
#define GNURADIO_TANNER_STATUS_H

#include <cstdint>

namespace gr::tanner
{

/** What a decoder block has seen since it was made. Any thread may ask for it. The message port
 *  `status` gives the same fields as a dictionary, whose rates cover the time since the message
 *  before. A rate is NaN while there is nothing to divide by. */
struct decoder_status {
    bool locked;               /**< One of the latest 8 frames has decoded, and not long ago. */
    uint64_t frames, failures; /**< Frames, segments of a stream, or packets. */
    double fer, mean_iterations;
    double channel_ber; /**< The error rate before decoding, in the frames that decoded. */
    double mbps;        /**< Message bits given out, in millions for each second of the clock. */
    uint64_t samples;   /**< Input items. */
    uint64_t bits, iterations, channel_bits, corrected_bits; /**< The totals behind the rates. */
};

} // namespace gr::tanner

#endif
