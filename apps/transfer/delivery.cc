// SPDX-License-Identifier: GPL-3.0-or-later
#include "delivery.h"

#include "signal_flags.h"

namespace tanner_command
{

namespace
{

constexpr double silent_seconds = 1; // After which a sender is taken to have gone.
constexpr uint32_t burst_sequences = 1024;

} // namespace

delivery::delivery(const std::string &name, std::optional<uint32_t> wanted, progress &messages)
    : d_name(name), d_wanted(wanted), d_messages(messages),
      d_output(std::make_shared<data_output>(name))
{
}

std::string delivery::describe(key which)
{
    return which == no_position ? "data without positions"
                                : "transfer " + transfer_name(static_cast<uint32_t>(which));
}

void delivery::follow(key which)
{
    if (d_main) {
        d_were_whole &= d_transfers.at(*d_main).finish();
        d_earlier_bytes = bytes();
        d_transfers.clear();
        d_messages.say(describe(*d_main), " has stopped, and ", describe(which), " follows it");
    }
    d_main = which;
    d_transfers.try_emplace(which, d_output, "", d_messages);
}

transfer *delivery::route(key which, double seconds)
{
    if (d_wanted && which != *d_wanted) {
        if (d_unwritten.size() < most_transfers || d_unwritten.count(which))
            d_unwritten[which]++;
        return nullptr;
    }
    if (!d_main ||
        (is_udp() && which != d_main &&
         (d_transfers.at(*d_main).has_ended() || seconds > d_main_heard + silent_seconds)))
        follow(which);
    if (which == d_main)
        d_main_heard = seconds;
    if (const auto found = d_transfers.find(which); found != d_transfers.end())
        return &found->second;

    const bool is_named = d_name != "-" && d_name.rfind("/dev/", 0) != 0;
    if (d_output->is_seekable() && is_named && d_transfers.size() < most_transfers) {
        const std::string path =
            d_name + '.' +
            (which == no_position ? "packets" : transfer_name(static_cast<uint32_t>(which)));
        d_messages.say("another sender, or one that has started again: ", d_name, " keeps ",
                       describe(*d_main), ", and ", describe(which), " goes to ", path);
        return &d_transfers
                    .try_emplace(which, std::make_shared<data_output>(path), path + ": ",
                                 d_messages)
                    .first->second;
    }
    if (d_unwritten.size() == most_transfers && !d_unwritten.count(which))
        d_more_unwritten++;
    else if (d_unwritten[which]++ == 0)
        d_messages.say("another sender, or one that has started again: the output keeps ",
                       describe(*d_main), ", and ", describe(which), " is left out");
    return nullptr;
}

void delivery::append(transfer &to, const tanner_radio_packet &packet, bool is_burst)
{
    const uint8_t *const end = packet.data + packet.size;
    if (is_burst && packet.sequence == d_sequence &&
        std::equal(packet.data, end, d_last_burst.begin(), d_last_burst.end()))
        return;
    const uint32_t step =
        (packet.sequence - d_sequence.value_or(burst_sequences - 1)) % burst_sequences;
    // A stream's packets carry the number of a frame, which many of them may share.
    if (d_sequence && (step > burst_sequences / 2 || (is_burst && step == 0)))
        to.note_loss("another sender, a new start or a long gap");
    else if (d_has_failure || (is_burst && step != 1))
        to.note_loss("missing packets");
    d_has_failure = false;
    d_sequence = packet.sequence;
    d_last_burst.assign(packet.data, end);
    to.append(packet.data, packet.size);
}

void delivery::take(const tanner_radio_packet &packet, bool is_burst, double seconds)
{
    if (!packet.ok) {
        d_has_failure = true;
        return;
    }
    transfer *const to = route(packet.position ? packet.position->transfer : no_position, seconds);
    if (to && packet.position)
        to->add(*packet.position, packet.data, packet.size);
    else if (to)
        append(*to, packet, is_burst);
}

uint64_t delivery::bytes() const
{
    uint64_t sum = d_earlier_bytes;
    for (const auto &[which, each] : d_transfers)
        sum += each.bytes();
    return sum;
}

bool delivery::finish()
{
    bool are_whole = d_main && d_were_whole;
    for (auto &[which, each] : d_transfers) {
        if (which == no_position && d_has_failure)
            each.note_loss("missing packets");
        are_whole &= each.finish();
    }
    if (d_wanted && !d_main)
        d_messages.say(describe(*d_wanted), " was not heard");
    for (const auto &[which, packets] : d_unwritten)
        d_messages.say(packets, " packets of ", describe(which), " were not written",
                       d_wanted || which == no_position
                           ? ""
                           : "; to get them, use -o FILE, or --transfer " +
                                 transfer_name(static_cast<uint32_t>(which)));
    if (d_more_unwritten)
        d_messages.say(d_more_unwritten, " packets of yet other transfers were not written");
    return are_whole && (d_wanted || d_unwritten.empty());
}

} // namespace tanner_command
