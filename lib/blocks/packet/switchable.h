// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_PACKET_SWITCHABLE_H
#define TANNER_BLOCKS_PACKET_SWITCHABLE_H

#include "blocks/packet/format.h"
#include "blocks/packet/ports.h"

namespace gr::tanner
{

// Implements set_code() and set_puncture() of an encoder or a decoder of packets.
template <class Interface>
class switchable : public Interface, virtual public packet_block
{
public:
    void set_code(const code &code) final
    {
        const std::lock_guard lock(d_mutex);
        change(code, d_settings.puncture);
    }

    void set_puncture(const std::string &mask) final
    {
        const std::lock_guard lock(d_mutex);
        change(d_code, mask);
    }

protected:
    template <class... Arguments>
    switchable(code first, packet_settings settings, Arguments... arguments)
        : Interface(arguments...), d_code(std::move(first)), d_settings(std::move(settings))
    {
    }

    // Follows a change of the two members. If it throws, they are put back and it is called again.
    virtual void adopt_settings() = 0;

    code d_code; // d_mutex guards both.
    packet_settings d_settings;

private:
    void change(const code &wanted, const std::string &mask)
    {
        if (!d_settings.order.empty())
            throw std::invalid_argument(
                "an order belongs to one code; leave it out to change the code");
        const std::pair before{d_code, d_settings.puncture};
        d_code = wanted;
        d_settings.puncture = mask;
        try {
            adopt_settings();
        } catch (...) {
            std::tie(d_code, d_settings.puncture) = before;
            adopt_settings();
            throw;
        }
    }
};

} // namespace gr::tanner

#endif
