// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CODE_H
#define GNURADIO_TANNER_CODE_H

#include <gnuradio/tanner/api.h>
#include <tanner/code.h>

#include <memory>
#include <string>

namespace gr::tanner
{

/** A block or convolutional (spatially coupled) code. It never changes, and copies share it. */
class GR_TANNER_API code
{
public:
    /** Opens a built-in code or a file, and logs any doubtful choice made in reading it.
     *  Not explicit, so that a name or a path will do wherever a code is asked for. */
    code(const std::string &name_or_path);
    code(const char *name_or_path) : code(std::string(name_or_path)) {}

    /** Takes over a code made with the C API. */
    explicit code(tanner_code *owned);

    /** For the tanner_code_ functions of the C API. */
    const tanner_code *get() const { return d_code.get(); }

private:
    std::shared_ptr<const tanner_code> d_code;
};

} // namespace gr::tanner

#endif
