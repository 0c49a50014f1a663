// SPDX-License-Identifier: GPL-3.0-or-later
// Packets in the core: every length, hostile values, and what a decoder remembers.
#include "support/link.h"
#include "support/support.h"

#include "cxx/packets.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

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

    tanner_packet_decoder *decoder() const { return d_decoder.get(); }
    const tanner_packet_format *format() const { return d_format.get(); }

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

TEST(redundancy_adds_up_in_any_order)
{
    packet_link link("nr-bg1-z64", "8/9,2/3,1/2,1/3", {}, 1 << 20);
    size_t order[] = {0, 1, 2};
    uint16_t number = 0;
    do {
        const bits bytes = link.make(700);
        link.expect("crc", bytes, -1, ++number, order[0]);
        link.expect("crc", bytes, -1, number, order[1]);
        link.expect("ok", bytes, -1, number, order[2]);
    } while (std::next_permutation(order, order + 3));
}

TEST(a_sender_that_restarts_is_not_taken_for_one_that_repeats)
{
    for (const char *name : {"wifi-648-1/2", "nr-bg1-z384", "dvbs2-short-1/3", "cc-203-1/2"}) {
        packet_link whole(name), nested(name, "2/3,3/5,1/2", {}, 1 << 20);
        // Such packets differ only in their first frame and their CRC.
        const bits old = whole.make(3000);
        bits next = old;
        next[0] ^= 1;
        whole.expect("ok", old, 4, 0, 1);
        whole.expect("duplicate", old, 4, 0, 0);
        whole.expect("ok", next, 4, 0, 1);
        whole.expect("duplicate", next, 4, 0, 2);

        nested.expect("ok", old, 4);
        nested.expect("duplicate", old, 4, 0, 1);
        nested.expect("crc", next, 4, 0, 1);
        nested.expect("crc", next, 4, 0, 2);
        nested.expect("ok", next, 4, 0, 3);

        // What is left of an old packet does not spoil a new one's first transmission.
        nested.expect("crc", whole.make(3000), 9, 1, 1);
        nested.expect("ok", next, 4, 1, 0);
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

TEST(a_harq_sender_behaves_as_a_queue_of_unanswered_packets)
{
    std::mt19937 random(2);
    for (const size_t history : {0, 1, 7}) {
        const harq_sender_ptr sender(checked(tanner_harq_sender_create, history, 3));
        std::deque<std::pair<uint16_t, size_t>> queue; // Numbers and redundancy indices.
        std::vector<uint16_t> slots(history + 1);
        // The packet numbers wrap.
        for (int added = 0; added < 70000;) {
            if (random() % 3 == 0) {
                const tanner_harq_step &step = *tanner_harq_sender_add(sender.get());
                CPPUNIT_ASSERT(step.action == TANNER_HARQ_SEND &&
                               step.number == uint16_t(added++) && step.redundancy == 0);
                queue.emplace_back(slots.at(step.slot) = step.number, 0);
                if (queue.size() > history)
                    queue.pop_front();
                continue;
            }
            const bool ok = random() % 4 == 0;
            const int number = random() % 5 ? uint16_t(added - random() % 10) : -1;
            const tanner_harq_step *step = tanner_harq_sender_feedback(sender.get(), ok, number);
            const auto found = std::find_if(queue.begin(), queue.end(), [&](auto packet) {
                return number < 0 || packet.first == number;
            });
            CPPUNIT_ASSERT_EQUAL(found != queue.end(), step != nullptr);
            if (!step)
                continue;
            const auto [answered, last] = *found;
            queue.erase(found);
            CPPUNIT_ASSERT(step->number == answered && slots.at(step->slot) == answered);
            CPPUNIT_ASSERT_EQUAL(ok          ? TANNER_HARQ_DELIVERED
                                 : last == 2 ? TANNER_HARQ_UNDELIVERED
                                             : TANNER_HARQ_SEND,
                                 step->action);
            if (step->action == TANNER_HARQ_SEND)
                CPPUNIT_ASSERT_EQUAL(step->redundancy,
                                     queue.emplace_back(answered, last + 1).second);
        }
    }
    assert_refused([] { checked(tanner_harq_sender_create, 32769, 1); }, {"history", "32768"});
    assert_refused([] { checked(tanner_harq_sender_create, 1, 0); }, {"transmissions", "1 to 16"});
}

TEST(bursts_are_found_among_false_marks_however_the_input_is_cut)
{
    packet_link link("wifi-648-1/2"), other("nr-bg2-z16");
    const bits small = link.make(100), large = link.make(TANNER_MAX_PACKET_BYTES);
    soft stream;
    std::vector<size_t> marks;
    std::vector<std::pair<uint64_t, std::string>> wanted, found;
    const auto append = [&](const soft &llrs, size_t lost, const char *reason) {
        wanted.emplace_back(stream.size(), reason);
        // The last two marks are false, and so near the end that the next header decides them.
        for (const size_t offset :
             {size_t{0}, size_t{0}, llrs.size() - lost - 50, llrs.size() - lost - 1})
            if (offset == 0 || llrs[0] != 0)
                marks.push_back(stream.size() + offset);
        stream.insert(stream.end(), llrs.begin(), llrs.end() - ptrdiff_t(lost));
    };
    append(soft(5000), 0, "header");
    append(link.send(small, 4), 0, "ok");
    append(link.send(small, 4), 1500, "truncated");
    append(link.send(small, 4), 9, "ok");
    append(other.send(large, 4), 0, "ok");
    append(link.send(small, 4), 1000, "truncated");

    // The finder has to grow for the longer transmissions of a format that comes after it.
    const burst_finder_ptr finder(checked(tanner_burst_finder_create, link.decoder()));
    checked(tanner_packet_decoder_add, link.decoder(), other.format());
    auto keep = [&](uint64_t position, const float *llrs, size_t count) {
        found.emplace_back(position,
                           link.receive(soft(llrs, llrs + count), count > 9999 ? large : small));
    };
    marks.push_back(stream.size());
    for (const size_t cut : {61, 10000000}) {
        for (size_t i = 0; i + 1 < marks.size(); i++) {
            checked(tanner_burst_finder_mark, finder.get());
            for (size_t at = marks[i]; at < marks[i + 1]; at += cut)
                tanner_burst_finder_push(finder.get(), &stream[at],
                                         std::min(cut, marks[i + 1] - at), sink<decltype(keep)>,
                                         &keep);
        }
        CPPUNIT_ASSERT(tanner_burst_finder_flush(finder.get(), sink<decltype(keep)>, &keep));
        tanner_burst_finder_finish(finder.get(), sink<decltype(keep)>, &keep);
        CPPUNIT_ASSERT(std::exchange(found, {}) == wanted);
    }

    // Every LLR is marked. The last marks are undecided, so only a flush gives out the packet.
    for (const float llr : link.send(small, 4)) {
        checked(tanner_burst_finder_mark, finder.get());
        tanner_burst_finder_push(finder.get(), &llr, 1, sink<decltype(keep)>, &keep);
    }
    CPPUNIT_ASSERT(found.empty() &&
                   !tanner_burst_finder_flush(finder.get(), sink<decltype(keep)>, &keep));
    CPPUNIT_ASSERT(found == decltype(found)({{0, "ok"}}));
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
