// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_UDP_H
#define TANNER_APPS_TRANSFER_UDP_H

#include "recording/descriptor.h"

#include <sys/socket.h>

#include <string>

namespace tanner_command
{

bool is_udp(const std::string &name);

// A socket for an address of the form udp://HOST:PORT.
class udp_socket
{
public:
    explicit udp_socket(const std::string &address);

    // Binds the address, and returns its port, which the system chooses for 0.
    unsigned listen();
    // The datagrams that were lost since then because the socket's buffer was full. Only Linux
    // counts them for each socket, and elsewhere this is 0.
    uint64_t dropped() const;

    // Refuses an address that cannot be sent to.
    void check_destination() const;
    // Data that is too long for a datagram goes in two.
    void send(const uint8_t *data, size_t size) const;

    int descriptor() const { return d_socket.get(); }

private:
    unsigned port() const;

    std::string d_name;
    owned_descriptor d_socket;
    sockaddr_storage d_address{};
    socklen_t d_address_size = 0;
};

} // namespace tanner_command

#endif
