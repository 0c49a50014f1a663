// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_OPTIONS_H
#define GNURADIO_TANNER_OPTIONS_H

#include <gnuradio/tanner/api.h>

#include <map>
#include <string>
#include <vector>

namespace gr::tanner
{

/** The options of a block, by name and as text, such as {{"rule", "offset-min-sum"}}.
 *  tanner_option_at() lists those of the encoders and decoders. A block throws
 *  std::invalid_argument for an unknown name or a bad value.
 *
 *  The blocks also take `frame_start_key`, `burst_end_key` and `code_key`, which rename the tags
 *  that they obey. An empty key turns that tag off. */
using option_map = std::map<std::string, std::string>;

/** Writes a switch as the text of an option. None of these functions depends on the locale. */
GR_TANNER_API std::string option_text(bool value);
/** Writes an integer as the text of an option. */
GR_TANNER_API std::string option_text(int value);
/** Writes a long integer, which is what newer versions of GRC make of a variable. */
GR_TANNER_API std::string option_text(long value);
/** Writes a real number as the text of an option. */
GR_TANNER_API std::string option_text(double value);
/** Returns a C string as it is. */
GR_TANNER_API std::string option_text(const char *value);
/** Returns a string as it is. */
GR_TANNER_API std::string option_text(const std::string &value);
/** Writes a list of integers as the text of an option. */
GR_TANNER_API std::string option_text(const std::vector<int> &values);
/** Writes a list of long integers as the text of an option. */
GR_TANNER_API std::string option_text(const std::vector<long> &values);
/** Writes a list of real numbers as the text of an option. */
GR_TANNER_API std::string option_text(const std::vector<double> &values);

} // namespace gr::tanner

#endif
