// SPDX-License-Identifier: GPL-3.0-or-later
// The IN and OUT of encode and decode. Both throw `interrupted` once a signal has come.
#ifndef TANNER_APPS_STREAMS_H
#define TANNER_APPS_STREAMS_H

#include "cxx/driver/output_file.h"

#include <cstdint>
#include <exception>
#include <vector>

namespace tanner_command
{

class input_stream
{
public:
    // "-" is standard input.
    explicit input_stream(const std::string &path);
    ~input_stream();
    input_stream(const input_stream &) = delete;
    input_stream &operator=(const input_stream &) = delete;

    // Whether read() would return within a moment.
    bool is_ready() const;
    // Waits for at least one byte; 0 is the end.
    size_t read(void *bytes, size_t most);

    // Fills a frame, unless the input has ended. Refuses part of one.
    bool read_frame(std::vector<uint8_t> &frame);
    // The same for bits, one to a byte.
    bool read_bits(std::vector<uint8_t> &frame);

    const std::string &name() const { return d_name; }
    int descriptor() const { return d_descriptor; }

private:
    std::string d_name;
    int d_descriptor;
};

class bit_output
{
public:
    // Refuses to write straight into the file that `source` reads.
    bit_output(const std::string &path, bool packed, const input_stream &source);

    // Unless `packed`, any bytes will do. For sinks, which must not throw: a failure waits for the
    // next flush().
    void put(const uint8_t *bits, size_t count) noexcept;
    // Has the next flush() throw this.
    void fail(const std::exception_ptr &failure) noexcept { d_failure = failure; }
    // Writes all but the bits of an unfinished byte.
    void flush();
    size_t loose_bits() const { return d_bits.size(); }
    // Fills an unfinished byte with zeros, and renames the file to its target.
    void commit();

private:
    void write_out();

    tanner_cxx::output_file d_file;
    bool d_packed;
    std::vector<uint8_t> d_bits;
    std::exception_ptr d_failure;
};

} // namespace tanner_command

#endif
