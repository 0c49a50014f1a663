// SPDX-License-Identifier: GPL-3.0-or-later
#include "byte_output.h"

#include "process.h"
#include "waiting.h"

#include "cxx/driver/text.h"

#include <cerrno>
#include <climits>

namespace tanner_command
{

using tanner_cxx::raise_errno;

byte_output::byte_output(const std::string &path)
    : d_name(path == "-" ? "standard output" : path), d_draft(path),
      d_descriptor(fcntl(d_draft->descriptor(), F_DUPFD_CLOEXEC, 0))
{
    if (descriptor() < 0)
        raise_errno("write", d_name);
    if (regular_size(descriptor()) && !(fcntl(descriptor(), F_GETFL) & O_APPEND))
        d_start = lseek(descriptor(), 0, SEEK_CUR);
}

byte_output::byte_output(owned_descriptor descriptor, std::string name)
    : d_name(std::move(name)), d_descriptor(std::move(descriptor))
{
}

void byte_output::write(const void *bytes, size_t count)
{
    constexpr double patience = 5;
    double last_progress = seconds_now();
    for (const auto *next = static_cast<const char *>(bytes); count > 0;) {
        if (!wait_for(descriptor(), POLLOUT, longest_wait)) {
            if (caught_signal() && seconds_now() > last_progress + patience)
                throw interrupted{d_name + " takes nothing more, so its end is missing"};
            continue;
        }
        // A signal cuts a long write short. After it, only a short one is sure not to wait.
        const ssize_t taken = ::write(descriptor(), next,
                                      caught_signal() ? std::min<size_t>(count, PIPE_BUF) : count);
        if (taken < 0 && errno != EINTR && errno != EAGAIN)
            raise_errno("write", d_name);
        next += std::max<ssize_t>(taken, 0);
        count -= std::max<ssize_t>(taken, 0);
        last_progress = seconds_now();
    }
}

void byte_output::write_at(uint64_t offset, const void *bytes, size_t count)
{
    if (lseek(descriptor(), static_cast<off_t>(d_start.value() + offset), SEEK_SET) < 0)
        raise_errno("write", d_name);
    write(bytes, count);
}

void byte_output::end_at(uint64_t size)
{
    write_at(size, nullptr, 0);
    const uint64_t end = d_start.value() + size;
    if (regular_size(descriptor()) < end && ftruncate(descriptor(), static_cast<off_t>(end)) != 0)
        raise_errno("write", d_name);
}

void byte_output::publish()
{
    if (d_draft)
        d_draft->commit();
    d_draft.reset();
}

void refuse_overwriting(int input, const std::string &output)
{
    struct stat in {
    }, out{};
    if (fstat(input, &in) == 0 && S_ISREG(in.st_mode) &&
        (output == "-" ? fstat(STDOUT_FILENO, &out) : stat(output.c_str(), &out)) == 0 &&
        in.st_dev == out.st_dev && in.st_ino == out.st_ino)
        tanner_cxx::refuse("the output would overwrite the input; name another with -o");
}

} // namespace tanner_command
