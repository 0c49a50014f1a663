// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEINTERLEAVER_H
#define GNURADIO_TANNER_DEINTERLEAVER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** Deinterleaves a stream of LLRs, block by block. */
class GR_TANNER_API deinterleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<deinterleaver>;
    /** Creates the block that undoes an interleaver with the same arguments. */
    static sptr make(const std::string &kind, size_t length, size_t columns = 0, uint64_t seed = 0,
                     const option_map &options = {});
};

} // namespace gr::tanner

#endif
