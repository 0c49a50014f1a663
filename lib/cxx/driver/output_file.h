// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_CXX_DRIVER_OUTPUT_FILE_H
#define TANNER_CXX_DRIVER_OUTPUT_FILE_H

extern "C" {
#include "code/files/replacement.h"
}

#include <string>

namespace tanner_cxx
{

// Throws a file_error: "cannot ACTION NAME", and what errno says.
[[noreturn]] void raise_errno(const char *action, const std::string &name);

// A regular file is written under another name and renamed at commit(), so that a failure
// leaves an older file whole. Pipes, devices and standard output ("-") are written as they are.
class output_file
{
public:
    explicit output_file(const std::string &path);
    ~output_file();
    output_file(const output_file &) = delete;
    output_file &operator=(const output_file &) = delete;

    // Returns the number of bytes taken, which a signal may cut short.
    size_t write_some(const void *bytes, size_t count);
    void commit();

    int descriptor() const { return d_file.descriptor; }

private:
    std::string d_name;
    tanner_replacement d_file{};
};

} // namespace tanner_cxx

#endif
