// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/output_file.h"

#include "cxx/core.h"
#include "cxx/driver/text.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace tanner_cxx
{

void raise_errno(const char *action, const std::string &name)
{
    const int cause = errno;
    throw file_error(
        join("cannot ", action, ' ', name, ": ",
             cause == EPIPE ? "the pipe was closed by its reader" : std::strerror(cause)));
}

output_file::output_file(const std::string &path) : d_name(path)
{
    if (path.empty())
        refuse("the name of the file to write is empty");
    if (path == "-" || path == "/dev/stdout") {
        d_name = "standard output";
        d_file.descriptor = dup(STDOUT_FILENO);
    } else {
        tanner_replacement_open(&d_file, path.c_str());
    }
    if (d_file.descriptor < 0)
        raise_errno("write", d_name);
}

output_file::~output_file()
{
    tanner_replacement_release(&d_file);
}

size_t output_file::write_some(const void *bytes, size_t count)
{
    const ssize_t written = write(d_file.descriptor, bytes, count);
    if (written < 0 && errno != EINTR)
        raise_errno("write", d_name);
    return written < 0 ? 0 : static_cast<size_t>(written);
}

void output_file::commit()
{
    if (!tanner_replacement_commit(&d_file))
        raise_errno("write", d_name);
}

} // namespace tanner_cxx
