// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_BYTE_OUTPUT_H
#define TANNER_APPS_TRANSFER_BYTE_OUTPUT_H

#include "recording/descriptor.h"

namespace tanner_command
{

// A file or a pipe that is still written to after a signal, since that only begins the ending.
class byte_output
{
public:
    // "-" is standard output.
    explicit byte_output(const std::string &path);
    byte_output(owned_descriptor descriptor, std::string name);

    // After a signal, it throws `interrupted` if the reader takes nothing for some seconds.
    void write(const void *bytes, size_t count);
    bool is_seekable() const { return d_start.has_value(); }
    void write_at(uint64_t offset, const void *bytes, size_t count);
    // Grows a seekable file to `size`, and leaves its position there.
    void end_at(uint64_t size);

    // A named file takes the place of an older one only now, and may still be written to.
    void publish();

    const std::string &name() const { return d_name; }
    int descriptor() const { return d_descriptor.get(); }

private:
    std::string d_name;
    std::optional<tanner_cxx::output_file> d_draft;
    owned_descriptor d_descriptor;
    std::optional<uint64_t> d_start;
};

// Refuses an output that would destroy the regular file behind `input`.
void refuse_overwriting(int input, const std::string &output);

} // namespace tanner_command

#endif
