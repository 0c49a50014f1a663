// SPDX-License-Identifier: GPL-3.0-or-later
#include "packet_source.h"

#include "cxx/core.h"

#include <cerrno>
#include <cstring>
#include <random>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

// How long the bytes of a short packet wait for more.
constexpr double hold_seconds = 0.02;
// Reading little at a time leaves a backlog in the pipe, where stop() can see it.
constexpr size_t least_read = 4096, backlog_bytes = 32768;
// How long datagrams are still taken after a stop.
constexpr double drain_seconds = 2;

} // namespace

packet_source::packet_source(const std::string &name, size_t packet_size, progress &messages)
    : d_name(input_name(name)), d_packet_size(packet_size),
      d_bytes(TANNER_RADIO_MAX_PACKET + least_read)
{
    if (is_udp(name)) {
        const unsigned port = d_udp.emplace(name).listen();
        messages.say("listening on ", name.substr(0, name.rfind(':') + 1), port);
    } else {
        d_file = open_input(name);
    }
    if (regular_size(descriptor()))
        fingerprint();
    else
        d_position.transfer = std::random_device()();
}

// The same file is the same transfer, so a second sending fills the gaps of the first.
void packet_source::fingerprint()
{
    const off_t start = lseek(descriptor(), 0, SEEK_CUR);
    uint64_t size = 0;
    while (const ssize_t count = pread(descriptor(), d_bytes.data(), d_bytes.size(),
                                       start + static_cast<off_t>(size))) {
        if (count < 0)
            raise_errno("read", d_name);
        d_crc.process_bytes(d_bytes.data(), count);
        size += count;
    }
    d_size = d_unread = size;
    d_position.transfer = d_crc.checksum();
    d_crc.reset();
}

void packet_source::read_more()
{
    std::memmove(d_bytes.data(), &d_bytes[d_first], d_end - d_first);
    d_end -= std::exchange(d_first, 0);
    const ssize_t count = read(descriptor(), &d_bytes[d_end],
                               std::min<uint64_t>(d_packet_size - d_end + least_read, d_unread));
    if (count < 0 && errno != EINTR && errno != EAGAIN)
        raise_errno("read", d_name);
    if (count < 0)
        return;
    if (d_end == 0)
        d_held_since = seconds_now();
    d_end += count;
    d_unread = count == 0 ? 0 : d_unread - count;
}

packet_source::packet packet_source::take(size_t size, bool is_last)
{
    packet taken{&d_bytes[d_first], size, d_position};
    taken.position.is_last = d_has_ended = is_last;
    if (d_size) {
        d_crc.process_bytes(taken.data, size);
        if (is_last && d_crc.checksum() != d_position.transfer)
            throw file_error(d_name + " changed while it was being sent; send it again");
    }
    d_first += size;
    d_position.offset += size;
    d_held_since = seconds_now();
    return taken;
}

std::optional<packet_source::packet> packet_source::next_datagram(double seconds)
{
    d_first = 0;
    const bool is_ready = wait_for(descriptor(), POLLIN, d_stopped_at ? 0 : seconds);
    if (d_stopped_at && (!is_ready || seconds_now() > *d_stopped_at + drain_seconds)) {
        d_is_cut = is_ready;
        return take(0, true);
    }
    const ssize_t size =
        is_ready ? recv(descriptor(), d_bytes.data(), TANNER_RADIO_MAX_PACKET, MSG_DONTWAIT) : -1;
    if (is_ready && size < 0 && errno != EAGAIN)
        raise_errno("read", d_name);
    return size < 0 ? std::nullopt : std::optional(take(size, false));
}

std::optional<packet_source::packet> packet_source::next(double seconds)
{
    if (d_udp)
        return next_datagram(seconds);
    const double deadline = seconds_now() + seconds;
    for (;;) {
        // With one byte in hand behind a packet, it is known not to be the last.
        const size_t held = d_end - d_first;
        if (held > d_packet_size || d_unread == 0)
            return take(std::min(held, d_packet_size), held <= d_packet_size);
        const double release = held > 0 ? d_held_since + hold_seconds : INFINITY;
        if (d_size || wait_for(descriptor(), POLLIN, std::min(release, deadline) - seconds_now()))
            read_more();
        else
            return seconds_now() >= release ? std::optional(take(held, false)) : std::nullopt;
    }
}

void packet_source::stop(bool may_cut)
{
    if (d_stopped_at)
        return;
    d_stopped_at = seconds_now();
    if (d_udp)
        return;
    const size_t waiting = d_size || d_unread == 0 ? 0 : waiting_bytes(descriptor());
    d_is_cut = d_has_ended = d_size || (waiting >= backlog_bytes && !may_cut);
    d_unread = waiting < backlog_bytes ? waiting : 0;
}

std::string packet_source::shortfall() const
{
    if (d_udp && (d_is_cut || d_udp->dropped() > 0))
        return join("datagrams came faster than the link carries them: ", d_udp->dropped(),
                    " were dropped", d_is_cut ? ", and more were still waiting" : "",
                    "; slow the source, or raise --symbol-rate");
    return d_is_cut ? join("stopped early; the bytes of ", d_name, " from ", d_position.offset,
                           " on were not sent")
                    : "";
}

} // namespace tanner_command
