// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_STATUS_H
#define GNURADIO_TANNER_STATUS_H

#include <cstdint>

namespace gr::tanner
{

/** The statistics of a decoder block since it was created. A rate is NaN until something has been
 *  counted.
 *
 *  The message port `status` gives the same fields as a dictionary, whose rates cover the time
 *  since the previous message. */
struct decoder_status {
    /** Whether one of the latest 8 frames has decoded, within the last 8 million input items. */
    bool locked;
    /** The number of frames, segments of a stream or packets, and the number of them that
     *  failed. */
    uint64_t frames, failures;
    /** The frame error rate, and the mean number of iterations for a frame. */
    double fer, mean_iterations;
    /** The bit error rate before decoding, measured in the frames that decoded. */
    double channel_ber;
    double mbps;      /**< The throughput in Mb/s of message bits, measured in wall-clock time. */
    uint64_t samples; /**< The number of input items. */
    /** The totals behind the rates: the message bits, the iterations, the transmitted bits of the
     *  frames that decoded, and the number of those that were corrected. */
    uint64_t bits, iterations, channel_bits, corrected_bits;
};

} // namespace gr::tanner

#endif
