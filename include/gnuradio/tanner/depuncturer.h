// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEPUNCTURER_H
#define GNURADIO_TANNER_DEPUNCTURER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Inserts an erasure, which is an LLR of 0, wherever a puncturer left out a bit. */
class GR_TANNER_API depuncturer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<depuncturer>;
    /** Creates the block for a mask such as "111110". The mask restarts at the tag `frame_start`
     *  and after the tag `burst_end`. `keys` may rename those tags, with `frame_start_key` and
     *  `burst_end_key`. */
    static sptr make(const std::string &pattern, const option_map &keys = {});

    /** Changes the mask, as puncturer::set_pattern() does. If the puncturer upstream announces its
     *  changes, this waits for the announcement. */
    virtual void set_pattern(const std::string &pattern) = 0;
};

} // namespace gr::tanner

#endif
