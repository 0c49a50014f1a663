// SPDX-License-Identifier: GPL-3.0-or-later
// Packets in the core: every length, hostile values, and what a decoder remembers.
#include "support/link.h"
#include "support/support.h"

#include "cxx/packets.h"

#include <algorithm>
#include <cmath>

using namespace tanner_cxx;
using support::assert_refused;
using support::bits;
using support::soft;

namespace
{

class packet_link
{
public:
    explicit packet_link(const std::string &name, const char *rates = nullptr,
                         const settings &options = {}, size_t memory = 0)
        : d_code(open_code(name)),
          d_format(rates ? checked(tanner_packet_format_create_nested, d_code.get(), rates, nullptr)
                         : checked(tanner_packet_format_create, d_code.get(), "")),
          d_encoder(checked(tanner_packet_encoder_create, d_format.get())),
          d_decoder(make_packet_decoder(d_format.get(), options, memory))
    {
    }

    bits make(size_t length)
    {
        bits bytes(length);
        std::generate(bytes.begin(), bytes.end(), [&] { return uint8_t(d_random()); });
        return bytes;
    }

    // BPSK at an Es/N0 in dB.
    soft send(const bits &bytes, double esn0, uint16_t number = 0, size_t redundancy = 0)
    {
        bits sent(checked(tanner_packet_size, d_format.get(), bytes.size(), redundancy));
        checked(tanner_packet_encode, d_encoder.get(), bytes.data(), bytes.size(), number,
                redundancy, sent.data());
        return support::noisy(sent, esn0, 1, d_random);
    }

    // The reason, once a delivered packet has proved to be the right one.
    std::string receive(const soft &values, const bits &bytes)
    {
        const tanner_packet &p =
            *tanner_packet_decode(d_decoder.get(), values.data(), values.size());
        if (p.status == TANNER_PACKET_OK)
            CPPUNIT_ASSERT(bits(p.bytes, p.bytes + p.length) == bytes);
        return tanner_packet_reason(p.status);
    }

    void expect(const std::string &reason, const bits &bytes, double esn0, uint16_t number = 0,
                size_t redundancy = 0)
    {
        CPPUNIT_ASSERT_EQUAL_MESSAGE(tanner_code_name(d_code.get()), reason,
                                     receive(send(bytes, esn0, number, redundancy), bytes));
    }

private:
    std::mt19937 d_random{1};
    code_ptr d_code;
    packet_format_ptr d_format;
    packet_encoder_ptr d_encoder;
    packet_decoder_ptr d_decoder;
};

} // namespace

TEST(every_length_round_trips)
{
    for (const char *name : {"wifi-648-1/2", "cc-203-1/2", "nr-bg2-z16", "ccsds-ar4ja-1024-2/3"}) {
        packet_link link(name);
        for (size_t length = 1; length <= 600; length++)
            link.expect("ok", link.make(length), 4);
        link.expect("ok", link.make(TANNER_MAX_PACKET_BYTES), 4);
    }
}

TEST(every_kind_of_code_carries_packets)
{
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++) {
        if (i % 17 != 0 && std::string(name).rfind("cc-", 0) != 0)
            continue;
        packet_link link(name);
        for (const size_t length : {1, 2500})
            link.expect("ok", link.make(length), 6);
    }
}

TEST(any_llr_is_safe)
{
    for (const char *name : {"wifi-648-1/2", "cc-203-1/2"}) {
        for (const char *scale : {"1", "auto"}) {
            packet_link link(name, nullptr, {{"scale", scale}});
            const bits bytes = link.make(50);
            soft values = link.send(bytes, 5);
            for (const size_t at : {size_t{20}, values.size() / 2}) {
                // Infinite and wrong, which a known bit could never recover from.
                values[at] = values[at] > 0 ? -INFINITY : INFINITY;
                values[at + 1] = NAN;
                values[at + 2] *= 1e30F;
                values[at + 9] *= -1e6F;
            }
            CPPUNIT_ASSERT_EQUAL(std::string("ok"), link.receive(values, bytes));
            for (const float stuck : {0.0F, 1.0F, -1e-40F, -INFINITY, NAN})
                CPPUNIT_ASSERT_EQUAL(std::string("header"), link.receive(soft(3000, stuck), bytes));
        }
    }
}

TEST(auto_follows_a_gain_step_inside_a_packet)
{
    packet_link link("wifi-1944-1/2", nullptr, {{"scale", "auto"}});
    const bits bytes = link.make(2000);
    soft values = link.send(bytes, 1);
    for (size_t i = 0; i < values.size(); i++)
        values[i] *= i < 10000 ? 1e-3F : i < 20100 ? 1e3F : 1;
    CPPUNIT_ASSERT_EQUAL(std::string("ok"), link.receive(values, bytes));
}

TEST(harq_redundancy_adds_up_in_any_order)
{
    const struct {
        const char *name, *rates;
        double clear, faint;
    } cases[] = {{"wifi-1944-1/2", "5/6,2/3,1/2", 5, -0.5},
                 {"nr-bg1-z96", "8/9,1/2,1/3", 5, -3},
                 {"dvbs2-short-1/3", "2/3,1/2,1/3", 3, -3},
                 {"cc-203-1/2", "2/3,3/5,1/2", 3, -1.3}};
    for (const auto &c : cases) {
        packet_link link(c.name, c.rates, {}, 1 << 20);
        const bits a = link.make(2000), b = link.make(2000);
        link.expect("ok", a, c.clear, 7);
        link.expect("duplicate", a, c.clear, 7, 1);
        link.expect("crc", a, c.faint, 8);
        link.expect("crc", b, c.faint, 9, 2);
        link.expect("crc", a, c.faint, 8, 1);
        link.expect("crc", b, c.faint, 9, 1);
        link.expect("ok", a, c.faint, 8, 2);
        link.expect("ok", b, c.faint, 9, 3);
    }
}

TEST(memory_is_bounded_and_the_oldest_make_room)
{
    // Room for three packets of two frames.
    packet_link link("wifi-1944-1/2", "3/4,1/2", {}, sizeof(float) * 3 * 2 * 1944);
    const bits bytes = link.make(239), other = link.make(239);
    for (uint16_t number = 0; number < 5; number++)
        link.expect("crc", bytes, -0.5, number);
    for (const uint16_t number : {4, 3, 2})
        link.expect("ok", bytes, -0.5, number, 1);
    link.expect("crc", bytes, -0.5, 1, 1);
    link.expect("memory", link.make(1000), -0.5, 5);
    assert_refused([] { packet_link("wifi-648-1/2", nullptr, {}, SIZE_MAX); }, {"memory", "0 to"});

    // A first transmission begins a new packet under an old number.
    link.expect("crc", bytes, -0.5, 6);
    link.expect("crc", other, -0.5, 6);
    link.expect("ok", other, -0.5, 6, 1);
}

TEST(the_default_order_of_nr_is_the_standards)
{
    const code_ptr code = open_code("nr-bg1-z8");
    const puncture_order_ptr order(checked(tanner_puncture_order_default, code.get()));
    for (uint32_t i = 0; i < 42 * 8; i++)
        CPPUNIT_ASSERT_EQUAL(66 * 8 - 1 - i, tanner_puncture_order_positions(order.get())[i]);
}

TEST(rates_that_cannot_work_are_refused)
{
    assert_refused([] { packet_link("ccsds-tc-512", "0.99,1/2"); }, {"even without noise"});
    assert_refused([] { packet_link("wifi-648-1/2", "3/4,1/3"); }, {"1/3"});
    assert_refused([] { packet_link("wifi-648-1/2", "3/4,3/4"); }, {"each lower"});
    assert_refused([] { packet_link("wifi-648-1/2", " "); }, {"none is given"});
}
