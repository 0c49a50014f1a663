// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packet/format.h"
#include "blocks/packet/ports.h"

#include <list>

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

// Codes named by metadata that stay ready.
constexpr size_t most_codes = 16;
// Half of the packet numbers, so that a late answer never meets a new packet.
constexpr size_t longest_history = 32768;

struct coder {
    coder(std::string label, const code &made, const packet_settings &settings, bool own)
        : name(std::move(label)), kept(made), format(make_format(made, settings, own)),
          encoder(checked(tanner_packet_encoder_create, format.get()))
    {
    }

    std::string name;
    code kept;
    tanner_cxx::packet_format_ptr format;
    tanner_cxx::packet_encoder_ptr encoder;
};

class sender : virtual public packet_block
{
protected:
    sender(const code &code, const packet_settings &settings)
        : d_settings(settings), d_code_key(key_named(settings.code_key)),
          d_own(tanner_code_name(code.get()), code, settings, true)
    {
        if (settings.transmissions == 0 || settings.transmissions > TANNER_MAX_TRANSMISSIONS)
            throw std::invalid_argument(fmt::format("transmissions: found {:d}; use 1 to {:d}",
                                                    settings.transmissions,
                                                    TANNER_MAX_TRANSMISSIONS));
        if (settings.history > longest_history)
            throw std::invalid_argument(fmt::format("history: found {:d}; use 0 to {:d} packets",
                                                    settings.history, longest_history));
        message_port_register_in(d_keys.feedback);
        set_msg_handler(d_keys.feedback, [this](const pmt::pmt_t &message) { answer(message); });
    }

    size_t largest_output() const
    {
        return checked(tanner_packet_size, d_own.format.get(), TANNER_MAX_PACKET_BYTES, 0);
    }

    void process(const pmt::pmt_t &metadata, packet_items items) final
    {
        if (items.count == 0 || items.count > TANNER_MAX_PACKET_BYTES)
            throw packet_refusal{
                items.count ? "oversized" : "empty",
                fmt::format("a packet must have 1 to {:d} bytes", TANNER_MAX_PACKET_BYTES)};
        pending packet{metadata,
                       pmt::init_u8vector(items.count, static_cast<const uint8_t *>(items.data)),
                       d_next_number, 0};
        send(packet);
        d_next_number++;
        d_unanswered.push_back(std::move(packet));
        if (d_unanswered.size() > d_settings.history)
            d_unanswered.pop_front();
    }

private:
    struct pending {
        pmt::pmt_t metadata, bytes;
        uint16_t number;
        size_t sent;
    };

    coder &coder_for(const pmt::pmt_t &metadata)
    {
        const std::string name = code_named(metadata, d_code_key);
        if (name.empty() || name == d_own.name)
            return d_own;
        for (coder &other : d_others)
            if (other.name == name)
                return other;
        d_others.emplace_back(name, code(name), d_settings, false);
        if (d_others.size() > most_codes)
            d_others.pop_front();
        return d_others.back();
    }

    pmt::pmt_t numbered(const pmt::pmt_t &metadata, long number) const
    {
        return pmt::dict_add(metadata, d_keys.number, pmt::from_long(number));
    }

    void send(pending &packet)
    {
        const coder &with = coder_for(packet.metadata);
        size_t length = 0;
        const uint8_t *bytes = pmt::u8vector_elements(packet.bytes, length);
        size_t size = checked(tanner_packet_size, with.format.get(), length, packet.sent);
        const pmt::pmt_t bits = pmt::make_u8vector(size, 0);
        checked(tanner_packet_encode, with.encoder.get(), bytes, length, packet.number, packet.sent,
                pmt::u8vector_writable_elements(bits, size));
        deliver(pmt::dict_add(numbered(packet.metadata, packet.number), d_keys.redundancy,
                              pmt::from_long(static_cast<long>(packet.sent++))),
                bits);
    }

    // A PDU will do too, so that a decoder's `out` and `failed` can stand in for its `feedback`.
    void answer(const pmt::pmt_t &message)
    {
        const pmt::pmt_t fields = pmt::is_pdu(message) ? pmt::car(message) : message;
        guard(pmt::make_dict(), {}, [&] {
            const auto field = [&](const pmt::pmt_t &key, const pmt::pmt_t &otherwise) {
                return pmt::is_dict(fields) ? pmt::dict_ref(fields, key, otherwise) : pmt::PMT_EOF;
            };
            const pmt::pmt_t ok = field(d_keys.ok, pmt::PMT_F);
            const pmt::pmt_t number = field(d_keys.number, pmt::PMT_NIL);
            if (!pmt::is_bool(ok) || (!pmt::is_null(number) && !pmt::is_integer(number)))
                throw packet_refusal{"type", "feedback must be a dictionary, in which ok is a "
                                             "boolean and packet_number an integer"};
            settle(pmt::to_bool(ok), number);
        });
    }

    // An answer without a number is about the transmission that has waited longest for one.
    void settle(bool ok, const pmt::pmt_t &number)
    {
        const bool named = !pmt::is_null(number);
        const auto found =
            std::find_if(d_unanswered.begin(), d_unanswered.end(), [&](const pending &packet) {
                return !named || packet.number == pmt::to_long(number);
            });
        if (found == d_unanswered.end()) {
            if (named && !ok)
                fail(numbered(pmt::make_dict(), pmt::to_long(number)), "forgotten",
                     "more is wanted of a packet that is no longer kept; raise history");
            return;
        }
        pending packet = *found;
        d_unanswered.erase(found);
        if (ok)
            return;
        const pmt::pmt_t metadata = numbered(packet.metadata, packet.number);
        if (packet.sent == d_settings.transmissions) {
            fail(metadata, "undelivered", "the last transmission allowed has failed", packet.bytes);
            return;
        }
        guard(metadata, packet.bytes, [&] {
            send(packet);
            d_unanswered.push_back(packet);
        });
    }

    const packet_settings d_settings;
    const pmt::pmt_t d_code_key;
    coder d_own;
    std::list<coder> d_others;
    std::list<pending> d_unanswered; // In the order of their last transmissions.
    uint16_t d_next_number = 0;
};

class pdu_encoder : public packet_encoder, public sender
{
public:
    pdu_encoder(const code &code, const packet_settings &settings)
        : gr::block("tanner_packet_encoder", io_signature::make(0, 0, 0),
                    io_signature::make(0, 0, 0)),
          sender(code, settings)
    {
        take_pdus(false);
    }
};

class tagged_encoder : public tagged_packet_encoder, public sender, public tagged_packets
{
public:
    tagged_encoder(const code &code, const packet_settings &settings)
        : gr::block("tanner_tagged_packet_encoder", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, 1)),
          sender(code, settings),
          tagged_packets(settings.length_key, TANNER_MAX_PACKET_BYTES, largest_output(), false)
    {
    }
};

} // namespace

packet_encoder::sptr packet_encoder::make(const code &code, const packet_settings &settings)
{
    return std::make_shared<pdu_encoder>(code, settings);
}

tagged_packet_encoder::sptr tagged_packet_encoder::make(const code &code,
                                                        const packet_settings &settings)
{
    return std::make_shared<tagged_encoder>(code, settings);
}

} // namespace gr::tanner
