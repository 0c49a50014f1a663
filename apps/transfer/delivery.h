// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_DELIVERY_H
#define TANNER_APPS_TRANSFER_DELIVERY_H

#include "transfer.h"

#include <vector>

namespace tanner_command
{

// Sorts the packets of tanner receive into transfers, and keeps those apart. The first goes to OUT.
// If OUT names a regular file, each other one gets a file beside it. UDP goes on to the next when
// its own has ended or fallen silent. Whatever is not written is named at the end.
class delivery
{
public:
    static constexpr size_t most_transfers = 32; // That are written, and that are named.

    // With `wanted`, all other transfers are ignored.
    delivery(const std::string &name, std::optional<uint32_t> wanted, progress &messages);

    // `seconds` is the signal's time.
    void take(const tanner_radio_packet &packet, bool is_burst, double seconds);

    bool is_udp() const { return d_output->udp.has_value(); }
    bool has_begun() const { return d_main.has_value(); }
    // Of the transfer in OUT.
    bool is_whole() const { return d_main && d_transfers.at(*d_main).is_whole(); }
    uint64_t bytes() const;
    // Names what is missing, and returns whether all that was heard is whole.
    bool finish();

private:
    using key = uint64_t; // A transfer's number, or else:
    static constexpr key no_position = UINT64_MAX;
    static std::string describe(key which);

    transfer *route(key which, double seconds);
    void follow(key which);
    void append(transfer &to, const tanner_radio_packet &packet, bool is_burst);

    std::string d_name;
    std::optional<uint32_t> d_wanted;
    progress &d_messages;
    std::shared_ptr<data_output> d_output;
    std::map<key, transfer> d_transfers;
    std::optional<key> d_main;
    double d_main_heard = 0;
    uint64_t d_earlier_bytes = 0;
    bool d_were_whole = true; // The transfers that UDP has left behind.

    std::map<key, uint64_t> d_unwritten; // Packets.
    uint64_t d_more_unwritten = 0;

    // Without positions, only these show a loss.
    bool d_has_failure = false;
    std::optional<uint32_t> d_sequence;
    std::vector<uint8_t> d_last_burst;
};

} // namespace tanner_command

#endif
