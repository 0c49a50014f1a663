// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_CONTROL_H
#define TANNER_BLOCKS_BASE_CONTROL_H

#include <gnuradio/tanner/options.h>
#include <pmt/pmt.h>

namespace gr::tanner
{

// Reads a message of the port `control`: a dictionary of options, or one (name . value) pair as
// GNU Radio's widgets send. Throws std::invalid_argument on anything else.
option_map read_control(const pmt::pmt_t &message);

} // namespace gr::tanner

#endif
