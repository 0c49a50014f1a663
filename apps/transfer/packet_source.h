// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_PACKET_SOURCE_H
#define TANNER_APPS_TRANSFER_PACKET_SOURCE_H

#include "progress.h"
#include "udp.h"

#include <tanner/radio.h>

#include <boost/crc.hpp>

#include <vector>

namespace tanner_command
{

// Cuts the IN of tanner send into the packets of one transfer. A datagram is one packet.
class packet_source
{
public:
    struct packet {
        const uint8_t *data;
        size_t size;
        tanner_radio_position position;
    };

    packet_source(const std::string &name, size_t packet_size, progress &messages);

    // Returns nothing if no packet is ready within `seconds`. It is valid until the next call.
    std::optional<packet> next(double seconds);
    // Ends a live source with what waits in it now. Where that would cut data short, the transfer
    // gets no last packet, so that it cannot pass for whole. `may_cut` says that a pipe's reader
    // was asked to take only a part.
    void stop(bool may_cut);
    bool has_ended() const { return d_has_ended; }
    // What was not sent, for people, or "".
    std::string shortfall() const;

    bool is_live() const { return !d_size; }
    // Of a regular file.
    std::optional<uint64_t> size() const { return d_size; }
    const tanner_radio_position &position() const { return d_position; }
    int descriptor() const { return d_udp ? d_udp->descriptor() : d_file.get(); }

private:
    void fingerprint();
    void read_more();
    std::optional<packet> next_datagram(double seconds);
    packet take(size_t size, bool is_last);

    std::string d_name;
    size_t d_packet_size;
    owned_descriptor d_file;
    std::optional<udp_socket> d_udp;
    std::optional<uint64_t> d_size;
    tanner_radio_position d_position{};
    // The usual CRC-32 would be the same for all files that end with their own.
    boost::crc_optimal<32, 0x741B8CD7, 0xFFFFFFFF, 0xFFFFFFFF, true, true> d_crc;

    std::vector<uint8_t> d_bytes;
    size_t d_first = 0, d_end = 0; // What is read and not yet taken.
    double d_held_since = 0;
    uint64_t d_unread = UINT64_MAX; // Bytes that may still be read.
    std::optional<double> d_stopped_at;
    bool d_has_ended = false, d_is_cut = false;
};

} // namespace tanner_command

#endif
