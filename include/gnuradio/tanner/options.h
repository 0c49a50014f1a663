// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_OPTIONS_H
#define GNURADIO_TANNER_OPTIONS_H

#include <gnuradio/tanner/api.h>

#include <map>
#include <string>
#include <vector>

namespace gr::tanner
{

/** Options of an encoder or a decoder as text, such as {{"rule", "offset-min-sum"}}.
 *  tanner_option_at() lists them. A bad name or value throws std::invalid_argument.
 *  The blocks also take `frame_start_key`, `burst_end_key` and `code_key`, which rename the tags
 *  that they obey; an empty name obeys none. */
using option_map = std::map<std::string, std::string>;

/** A value as the text of an option, whatever the locale. */
GR_TANNER_API std::string option_text(bool value);
GR_TANNER_API std::string option_text(int value);
GR_TANNER_API std::string option_text(double value);
GR_TANNER_API std::string option_text(const char *value);
GR_TANNER_API std::string option_text(const std::string &value);
GR_TANNER_API std::string option_text(const std::vector<int> &values);
GR_TANNER_API std::string option_text(const std::vector<double> &values);

} // namespace gr::tanner

#endif
