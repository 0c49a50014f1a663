// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_MAPPER_H
#define GNURADIO_TANNER_MAPPER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/constellation.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Maps bits, one per byte, to complex symbols. */
class GR_TANNER_API mapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<mapper>;
    /** Creates the block. The options are `announce`, `frame_start_key`, `burst_end_key` and
     *  `length_key`. */
    static sptr make(const constellation &points, const option_map &options = {});

    /** Changes the constellation from the next symbol or packet on. With the option `announce`, a
     *  demapper downstream changes at the same symbol. Any thread may call this. */
    virtual void set_constellation(const constellation &points) = 0;
};

} // namespace gr::tanner

#endif
