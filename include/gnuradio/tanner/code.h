// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CODE_H
#define GNURADIO_TANNER_CODE_H

#include <gnuradio/tanner/api.h>
#include <tanner/code.h>

#include <memory>
#include <string>

namespace gr::tanner
{

/** An LDPC block code or convolutional (spatially coupled) code. It never changes, so copies share
 *  one matrix and threads may share a code. */
class GR_TANNER_API code
{
public:
    /** Opens a built-in code or a file, and logs any doubtful choice that was made in reading it.
     *  The conversion is implicit, so a name or a path can be passed wherever a code is
     *  expected. */
    code(const std::string &name_or_path);
    /** Does the same for a C string. */
    code(const char *name_or_path) : code(std::string(name_or_path)) {}

    /** Takes ownership of a code that was made with the C API. */
    explicit code(tanner_code *owned);

    /** Returns the code for the functions of the C API. This object keeps ownership. */
    const tanner_code *get() const { return d_code.get(); }

private:
    std::shared_ptr<const tanner_code> d_code;
};

} // namespace gr::tanner

#endif
