// SPDX-License-Identifier: GPL-3.0-or-later
#include "transfer.h"

namespace tanner_command
{

data_output::data_output(const std::string &name)
{
    if (is_udp(name))
        udp.emplace(name).check_destination();
    else
        file.emplace(name);
}

transfer::transfer(std::shared_ptr<data_output> output, std::string label, progress &messages)
    : d_output(std::move(output)), d_label(std::move(label)), d_messages(messages)
{
    if (d_output->file)
        d_output->file->publish();
}

void transfer::write(uint64_t offset, const uint8_t *data, size_t size)
{
    if (d_output->udp)
        d_output->udp->send(data, size);
    else if (d_output->is_seekable())
        d_output->file->write_at(offset, data, size);
    else
        d_output->file->write(data, size);
    d_bytes += size;
}

void transfer::fill_gaps(uint64_t offset, const uint8_t *data, size_t size)
{
    const uint64_t end = offset + size;
    for (auto gap = d_gaps.upper_bound(offset); gap != d_gaps.end() && gap->second < end;) {
        const auto [gap_end, gap_first] = *gap;
        const uint64_t from = std::max(offset, gap_first), to = std::min(end, gap_end);
        write(from, data + (from - offset), to - from);
        gap = d_gaps.erase(gap);
        if (gap_first < from)
            d_gaps[from] = gap_first;
        if (to < gap_end)
            d_gaps[gap_end] = to;
    }
}

void transfer::give_up_gaps(size_t kept)
{
    for (; d_gaps.size() > kept; d_gaps.erase(d_gaps.begin())) {
        d_messages.say(d_label, "missing bytes ", d_gaps.begin()->second, '-',
                       d_gaps.begin()->first - 1);
        d_has_loss = true;
    }
}

void transfer::add(const tanner_radio_position &position, const uint8_t *data, size_t size)
{
    d_has_positions = true;
    const uint64_t offset = position.offset, end = offset + size;
    if (end > d_size.value_or(end) || (position.is_last && end < d_end)) {
        if (!std::exchange(d_is_contradicted, true))
            d_messages.say(d_label, "the packets disagree on the transfer's length, so two "
                                    "senders use its number; the data may be a mixture");
        d_has_loss = true;
        return;
    }
    if (position.is_last)
        d_size = end;
    if (size > 0)
        fill_gaps(offset, data, size);
    if (offset > d_end)
        d_gaps[offset] = std::exchange(d_end, offset);
    // A pipe cannot go back, so its gaps are final at once.
    give_up_gaps(d_output->is_seekable() ? most_gaps : 0);
    const bool is_empty_datagram = size == 0 && offset == d_end && !has_ended();
    if (end > d_end || is_empty_datagram) {
        write(d_end, data + (d_end - offset), end - d_end);
        d_end = end;
    }
}

void transfer::append(const uint8_t *data, size_t size)
{
    write(d_end, data, size);
    d_end += size;
}

void transfer::note_loss(const char *what)
{
    d_messages.say(d_label, what, " at byte ", d_end, " of the output");
    d_has_loss = true;
}

bool transfer::finish()
{
    if (d_output->is_seekable())
        d_output->file->end_at(d_end);
    give_up_gaps(0);
    if (!d_has_positions) {
        d_messages.say(d_label, "the packets carry no position, so they are written as they came, "
                                "and a missing end would not show");
        return !d_has_loss;
    }
    if (!has_ended())
        d_messages.say(d_label, "missing bytes from ", d_end, " to the end");
    return is_whole();
}

} // namespace tanner_command
