// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_PUNCTURER_H
#define GNURADIO_TANNER_PUNCTURER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Punctures a stream of bits with a repeating mask, and leaves out each bit for which the mask has
 *  a 0. The tags of such a bit move to the next bit that is transmitted. */
class GR_TANNER_API puncturer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<puncturer>;
    /** Creates the block for a mask such as "111110". The mask restarts at the tag `frame_start`
     *  and after the tag `burst_end`. `keys` may rename those tags, with `frame_start_key` and
     *  `burst_end_key`, and may set `announce`. */
    static sptr make(const std::string &pattern, const option_map &keys = {});

    /** Changes the mask where it would next repeat. With `announce`, a depuncturer downstream
     *  changes at the same bit. Any thread may call this. */
    virtual void set_pattern(const std::string &pattern) = 0;
};

} // namespace gr::tanner

#endif
