// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEPUNCTURER_H
#define GNURADIO_TANNER_DEPUNCTURER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Puts an erasure, 0, among the LLRs wherever a puncturer left out a bit. */
class GR_TANNER_API depuncturer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<depuncturer>;
    /** The mask starts again at a tag `frame_start` and after a tag `burst_end`. `keys` may rename
     *  them, as `frame_start_key` and `burst_end_key`. */
    static sptr make(const std::string &pattern, const option_map &keys = {});

    /** As the puncturer's. Behind one that announces its changes, it waits for those. */
    virtual void set_pattern(const std::string &pattern) = 0;
};

} // namespace gr::tanner

#endif
