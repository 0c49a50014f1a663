// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_PUNCTURER_H
#define GNURADIO_TANNER_PUNCTURER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Leaves out the bits under the zeros of a repeated mask, such as "111110".
 *  The tags of such a bit move to the next that is sent. */
class GR_TANNER_API puncturer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<puncturer>;
    /** The mask starts again at a tag `frame_start` and after a tag `burst_end`. `keys` may rename
     *  them, as `frame_start_key` and `burst_end_key`. */
    static sptr make(const std::string &pattern, const option_map &keys = {});

    /** Takes effect where the mask would repeat. With `announce` among the keys, a depuncturer
     *  behind changes at the same bit. Any thread may call it. */
    virtual void set_pattern(const std::string &pattern) = 0;
};

} // namespace gr::tanner

#endif
