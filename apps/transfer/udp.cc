// SPDX-License-Identifier: GPL-3.0-or-later
#include "udp.h"

#include "cxx/core.h"
#include "cxx/driver/text.h"

#ifdef __linux__
#include <linux/sock_diag.h>
#endif
#include <netdb.h>
#include <netinet/in.h>

#include <cstring>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

const std::string_view udp_scheme = "udp://";
constexpr size_t largest_datagram = 65507;
constexpr int wanted_buffer = 8 << 20; // The system grants up to net.core.rmem_max.

bool is_multicast(const sockaddr_storage &address)
{
    if (address.ss_family == AF_INET6)
        return IN6_IS_ADDR_MULTICAST(&reinterpret_cast<const sockaddr_in6 &>(address).sin6_addr);
    return IN_MULTICAST(ntohl(reinterpret_cast<const sockaddr_in &>(address).sin_addr.s_addr));
}

} // namespace

bool is_udp(const std::string &name)
{
    return name.compare(0, udp_scheme.size(), udp_scheme) == 0;
}

udp_socket::udp_socket(const std::string &address) : d_name(address)
{
    const std::string rest = address.substr(udp_scheme.size());
    const size_t colon = rest.rfind(':');
    std::string host = rest.substr(0, colon);
    if (host.size() > 2 && host.front() == '[' && host.back() == ']')
        host = host.substr(1, host.size() - 2);
    const auto number =
        colon == std::string::npos ? std::nullopt : to_whole(rest.substr(colon + 1));
    if (host.empty() || host.front() == '@' || !number || *number > UINT16_MAX)
        refuse("'", address, "' is not of the form udp://HOST:PORT, as udp://127.0.0.1:5000 is");

    addrinfo wanted{}, *found = nullptr;
    wanted.ai_socktype = SOCK_DGRAM;
    if (const int fault = getaddrinfo(host.c_str(), join(*number).c_str(), &wanted, &found))
        refuse(address, ": ", gai_strerror(fault));
    const std::unique_ptr<addrinfo, deleter<freeaddrinfo>> all(found);
    // Where a name has both kinds of address, the program at the other end mostly takes IPv4.
    for (addrinfo *each = all.get(); each && found->ai_family != AF_INET; each = each->ai_next)
        found = each->ai_family == AF_INET ? each : found;
    d_address_size = found->ai_addrlen;
    std::memcpy(&d_address, found->ai_addr, d_address_size);
    d_socket = owned_descriptor(close_on_exec(socket(found->ai_family, SOCK_DGRAM, 0)));
    if (descriptor() < 0)
        raise_errno("open", address);
}

unsigned udp_socket::port() const
{
    // Both kinds of address hold it at the same offset.
    return ntohs(reinterpret_cast<const sockaddr_in &>(d_address).sin_port);
}

unsigned udp_socket::listen()
{
    if (is_multicast(d_address))
        refuse(d_name, " is a multicast group; listen on an address of this machine");
    auto *const address = reinterpret_cast<sockaddr *>(&d_address);
    setsockopt(descriptor(), SOL_SOCKET, SO_RCVBUF, &wanted_buffer, sizeof wanted_buffer);
    if (bind(descriptor(), address, d_address_size) != 0 ||
        getsockname(descriptor(), address, &d_address_size) != 0)
        raise_errno("listen on", d_name);
    return port();
}

uint64_t udp_socket::dropped() const
{
#ifdef __linux__
    uint32_t counts[SK_MEMINFO_VARS] = {};
    socklen_t size = sizeof counts;
    getsockopt(descriptor(), SOL_SOCKET, SO_MEMINFO, counts, &size);
    return counts[SK_MEMINFO_DROPS];
#else
    return 0;
#endif
}

void udp_socket::check_destination() const
{
    if (port() == 0)
        refuse(d_name, ": nothing can be sent to port 0; use 1 to 65535");
}

void udp_socket::send(const uint8_t *data, size_t size) const
{
    do {
        const size_t part = std::min(size, largest_datagram);
        // The socket is not connected, so a player that starts late causes no error.
        while (sendto(descriptor(), data, part, 0, reinterpret_cast<const sockaddr *>(&d_address),
                      d_address_size) < 0)
            if (errno != EINTR)
                raise_errno("send to", d_name);
        data += part;
        size -= part;
    } while (size > 0);
}

} // namespace tanner_command
