// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/code.h>

#include "cxx/core.h"

#include <gnuradio/logger.h>

namespace gr::tanner
{

code::code(const std::string &name_or_path) : d_code(tanner_cxx::open_code(name_or_path))
{
    if (const char *warning = tanner_code_warning(get()))
        gr::logger("tanner").warn("{:s}", warning);
}

code::code(tanner_code *owned) : d_code(owned, tanner_code_destroy)
{
    if (!owned)
        throw std::invalid_argument("a code cannot be made from a null pointer");
}

} // namespace gr::tanner
