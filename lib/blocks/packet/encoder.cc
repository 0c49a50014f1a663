// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/coding/rates.h"
#include "blocks/packet/switchable.h"

#include <list>

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

// Codes named by metadata that stay ready.
constexpr size_t most_codes = 16;

struct packet_coder {
    packet_coder(std::string label, const code &made, const packet_settings &settings, bool own)
        : name(std::move(label)), kept(made), format(make_format(made, settings, own)),
          encoder(checked(tanner_packet_encoder_create, format.get()))
    {
        warn_of_mask(made, settings.puncture);
    }

    std::string name;
    code kept;
    tanner_cxx::packet_format_ptr format;
    tanner_cxx::packet_encoder_ptr encoder;
};

using coder_ptr = std::shared_ptr<const packet_coder>;

template <class Interface>
class sender : public switchable<Interface>, virtual public packet_block
{
protected:
    using switchable<Interface>::d_code, switchable<Interface>::d_settings;

    sender(const code &code, const packet_settings &settings)
        : switchable<Interface>(code, settings), d_code_key(key_named(settings.code_key)),
          d_own(std::make_shared<packet_coder>(tanner_code_name(code.get()), code, settings, true)),
          d_harq(checked(tanner_harq_sender_create, settings.history, settings.transmissions)),
          d_slots(settings.history + 1)
    {
        message_port_register_in(d_keys.feedback);
        set_msg_handler(d_keys.feedback, [this](const pmt::pmt_t &message) { answer(message); });
    }

    size_t largest_output() const
    {
        return checked(tanner_packet_size, d_own->format.get(), TANNER_MAX_PACKET_BYTES, 0);
    }

    void process(const pmt::pmt_t &metadata, packet_items items) final
    {
        if (items.count == 0 || items.count > TANNER_MAX_PACKET_BYTES)
            throw packet_refusal{
                items.count ? "oversized" : "empty",
                fmt::format("a packet must have 1 to {:d} bytes", TANNER_MAX_PACKET_BYTES)};
        // A packet whose code is refused takes no number.
        const coder_ptr with = coder_for(metadata);
        const tanner_harq_step &step = *tanner_harq_sender_add(d_harq.get());
        d_slots[step.slot] = {
            metadata, pmt::init_u8vector(items.count, static_cast<const uint8_t *>(items.data)),
            with};
        send(step);
    }

private:
    struct kept_packet {
        pmt::pmt_t metadata, bytes;
        coder_ptr with; // Its retransmissions keep the code of the first.
    };

    void adopt_settings() final
    {
        d_own = std::make_shared<packet_coder>(tanner_code_name(d_code.get()), d_code, d_settings,
                                               true);
        d_others.clear();
    }

    coder_ptr coder_for(const pmt::pmt_t &metadata)
    {
        const std::string name = code_named(metadata, d_code_key);
        const std::lock_guard lock(d_mutex);
        if (name.empty() || name == d_own->name)
            return d_own;
        for (const coder_ptr &other : d_others)
            if (other->name == name)
                return other;
        d_others.push_back(std::make_shared<packet_coder>(name, code(name), d_settings, false));
        if (d_others.size() > most_codes)
            d_others.pop_front();
        return d_others.back();
    }

    pmt::pmt_t numbered(const pmt::pmt_t &metadata, long number) const
    {
        return pmt::dict_add(metadata, d_keys.number, pmt::from_long(number));
    }

    void send(const tanner_harq_step &step)
    {
        const kept_packet &packet = d_slots[step.slot];
        const packet_coder &with = *packet.with;
        size_t length = 0;
        const uint8_t *bytes = pmt::u8vector_elements(packet.bytes, length);
        size_t size = checked(tanner_packet_size, with.format.get(), length, step.redundancy);
        const pmt::pmt_t bits = pmt::make_u8vector(size, 0);
        checked(tanner_packet_encode, with.encoder.get(), bytes, length, step.number,
                step.redundancy, pmt::u8vector_writable_elements(bits, size));
        deliver(pmt::dict_add(numbered(packet.metadata, step.number), d_keys.redundancy,
                              pmt::from_long(static_cast<long>(step.redundancy))),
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
            obey_feedback(pmt::to_bool(ok), number);
        });
    }

    void obey_feedback(bool ok, const pmt::pmt_t &number)
    {
        const bool named = !pmt::is_null(number);
        // A negative number names no packet, and neither does a huge one.
        const auto wanted =
            named ? static_cast<int32_t>(std::min<uint64_t>(pmt::to_long(number), INT32_MAX)) : -1;
        const tanner_harq_step *const step = tanner_harq_sender_feedback(d_harq.get(), ok, wanted);
        if (!step) {
            if (named && !ok)
                fail(numbered(pmt::make_dict(), pmt::to_long(number)), "forgotten",
                     "more is wanted of a packet that is no longer kept; raise history");
            return;
        }
        kept_packet &packet = d_slots[step->slot];
        const pmt::pmt_t metadata = numbered(packet.metadata, step->number);
        bool is_sent = false;
        if (step->action == TANNER_HARQ_SEND) {
            guard(metadata, packet.bytes, [&] {
                send(*step);
                is_sent = true;
            });
            // No answer will come to what was not sent, so the sender must forget it.
            if (!is_sent)
                tanner_harq_sender_feedback(d_harq.get(), true, step->number);
        } else if (step->action == TANNER_HARQ_UNDELIVERED) {
            fail(metadata, "undelivered", "the last transmission allowed has failed", packet.bytes);
        }
        if (!is_sent)
            packet = {};
    }

    const pmt::pmt_t d_code_key;
    coder_ptr d_own; // d_mutex guards this and the next.
    std::list<coder_ptr> d_others;
    const tanner_cxx::harq_sender_ptr d_harq;
    std::vector<kept_packet> d_slots;
};

class pdu_encoder : public sender<packet_encoder>
{
public:
    pdu_encoder(const code &code, const packet_settings &settings)
        : gr::block("tanner_packet_encoder", io_signature::make(0, 0, 0),
                    io_signature::make(0, 0, 0)),
          sender(code, settings)
    {
        take_pdus(false, d_keys.feedback);
    }

    void set_backlog(size_t bytes) final { limit_backlog(bytes); }
};

class tagged_encoder : public sender<tagged_packet_encoder>, public tagged_packets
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
