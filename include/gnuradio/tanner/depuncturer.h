// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEPUNCTURER_H
#define GNURADIO_TANNER_DEPUNCTURER_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>

namespace gr::tanner
{

/** Puts an erasure, 0, among the soft values wherever a puncturer left out a bit. */
class GR_TANNER_API depuncturer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<depuncturer>;
    static sptr make(const std::string &pattern);
};

} // namespace gr::tanner

#endif
