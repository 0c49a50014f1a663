// SPDX-License-Identifier: GPL-3.0-or-later
#include "streams.h"

#include "process.h"

#include "base/bits.h"
#include "cxx/driver/text.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace tanner_command
{

namespace
{

constexpr size_t buffer_bits = 1 << 16;
constexpr int moment_ms = 20;

void stop_if_signalled()
{
    if (caught_signal())
        throw interrupted{"no file was replaced"};
}

bool is_one_regular_file(int a, int b)
{
    struct stat first {
    }, second{};
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

} // namespace

input_stream::input_stream(const std::string &path)
    : d_name(path == "-" ? "standard input" : path),
      d_descriptor(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC))
{
    if (d_descriptor < 0)
        tanner_cxx::raise_errno("read", d_name);
}

input_stream::~input_stream()
{
    close(d_descriptor);
}

bool input_stream::is_ready() const
{
    pollfd wanted{d_descriptor, POLLIN, 0};
    return poll(&wanted, 1, moment_ms) > 0;
}

size_t input_stream::read(void *bytes, size_t most)
{
    for (;;) {
        // Ctrl-C also ends the program that feeds a pipe, and that must not pass for a clean end.
        const bool ready = is_ready();
        stop_if_signalled();
        if (!ready)
            continue;
        const ssize_t count = ::read(d_descriptor, bytes, most);
        if (count >= 0)
            return static_cast<size_t>(count);
        if (errno != EINTR && errno != EAGAIN)
            tanner_cxx::raise_errno("read", d_name);
    }
}

bool input_stream::read_frame(std::vector<uint8_t> &frame)
{
    for (size_t held = 0, count = 0; held < frame.size(); held += count) {
        count = read(frame.data() + held, frame.size() - held);
        if (count == 0 && held == 0)
            return false;
        if (count == 0)
            tanner_cxx::refuse(d_name, " ends ", held, " bytes into a frame of ", frame.size(),
                               "; give whole frames");
    }
    return true;
}

bool input_stream::read_bits(std::vector<uint8_t> &frame)
{
    if (!read_frame(frame))
        return false;
    if (*std::max_element(frame.begin(), frame.end()) > 1)
        tanner_cxx::refuse(d_name, " holds bytes other than 0 and 1; give one bit to a byte");
    return true;
}

bit_output::bit_output(const std::string &path, bool packed, const input_stream &source)
    : d_file(path), d_packed(packed)
{
    if (is_one_regular_file(d_file.descriptor(), source.descriptor()))
        tanner_cxx::refuse(source.name(), " is also where the output is redirected; to replace a "
                                          "file, name it as both IN and OUT");
}

void bit_output::put(const uint8_t *bits, size_t count) noexcept
{
    if (d_failure)
        return;
    try {
        d_bits.insert(d_bits.end(), bits, bits + count);
        if (d_bits.size() >= buffer_bits)
            write_out();
    } catch (...) {
        d_failure = std::current_exception();
    }
}

void bit_output::write_out()
{
    const size_t width = d_packed ? 8 : 1, bytes = d_bits.size() / width;
    if (d_packed)
        tanner_pack_bits(d_bits.data(), bytes, d_bits.data());
    for (size_t done = 0; done < bytes; done += d_file.write_some(&d_bits[done], bytes - done))
        stop_if_signalled();
    d_bits.erase(d_bits.begin(), d_bits.begin() + static_cast<ptrdiff_t>(bytes * width));
}

void bit_output::flush()
{
    if (d_failure)
        std::rethrow_exception(d_failure);
    write_out();
}

void bit_output::commit()
{
    flush();
    if (!d_bits.empty()) {
        d_bits.resize(8);
        write_out();
    }
    d_file.commit();
}

} // namespace tanner_command
