// SPDX-License-Identifier: GPL-3.0-or-later
// File descriptors.
#ifndef TANNER_APPS_RECORDING_DESCRIPTOR_H
#define TANNER_APPS_RECORDING_DESCRIPTOR_H

#include "cxx/driver/output_file.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdint>
#include <optional>
#include <utility>

namespace tanner_command
{

class owned_descriptor
{
public:
    explicit owned_descriptor(int descriptor = -1) : d_descriptor(descriptor) {}
    owned_descriptor(owned_descriptor &&other) noexcept { *this = std::move(other); }
    owned_descriptor &operator=(owned_descriptor &&other) noexcept
    {
        std::swap(d_descriptor, other.d_descriptor);
        return *this;
    }
    ~owned_descriptor()
    {
        if (d_descriptor >= 0)
            close(d_descriptor);
    }
    int get() const { return d_descriptor; }

private:
    int d_descriptor = -1;
};

// Keeps a descriptor from the programs that the command runs, and returns it. Not every system has
// a flag for this in socket() and pipe().
inline int close_on_exec(int descriptor)
{
    if (descriptor >= 0)
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}

inline std::string input_name(const std::string &path)
{
    return path == "-" ? "standard input" : path;
}

// "-" is standard input.
inline owned_descriptor open_input(const std::string &path)
{
    owned_descriptor file(path == "-" ? dup(STDIN_FILENO)
                                      : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.get() < 0)
        tanner_cxx::raise_errno("read", input_name(path));
    return file;
}

// Nothing unless it is a regular file.
inline std::optional<uint64_t> regular_size(int descriptor)
{
    struct stat facts {
    };
    if (fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode))
        return std::nullopt;
    return facts.st_size;
}

// The bytes that wait in a pipe.
inline size_t waiting_bytes(int descriptor)
{
    int count = 0;
    return ioctl(descriptor, FIONREAD, &count) == 0 ? static_cast<size_t>(count) : 0;
}

} // namespace tanner_command

#endif
