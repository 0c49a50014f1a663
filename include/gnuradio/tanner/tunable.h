// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_TUNABLE_H
#define GNURADIO_TANNER_TUNABLE_H

#include <gnuradio/block.h>
#include <gnuradio/tanner/api.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

/** A block whose options can change while it runs. Any thread may call its methods. The message
 *  port `control` takes a dictionary of options, or one pair of a name and a value. */
class GR_TANNER_API tunable : virtual public gr::block
{
public:
    /** Returns the options in force, in which each "auto" that applies is replaced by the value
     *  that was chosen. */
    virtual option_map options() const = 0;

    /** Changes the named options and keeps the others. If one is refused, it throws
     *  std::invalid_argument and changes nothing. */
    virtual void set_options(const option_map &changes) = 0;
};

} // namespace gr::tanner

#endif
