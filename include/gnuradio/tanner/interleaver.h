// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_INTERLEAVER_H
#define GNURADIO_TANNER_INTERLEAVER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Interleaves a stream of bits, block by block. */
class GR_TANNER_API interleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<interleaver>;
    /** Creates the block. The first four arguments are those of tanner_interleaver_create(), and
     *  the options are `frame_start_key` and `burst_end_key`. */
    static sptr make(const std::string &kind, size_t length, size_t columns = 0, uint64_t seed = 0,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
