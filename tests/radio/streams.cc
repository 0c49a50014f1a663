// SPDX-License-Identifier: GPL-3.0-or-later
// The modem with convolutional codes.
#include "radio/station.h"
#include "support/support.h"

#include <algorithm>

using namespace station;

// The indices among `sent` of the packets that arrived, each of which must be one of them.
static std::vector<long> arrivals(const receiver &listener, const std::vector<bytes> &sent)
{
    std::vector<long> indices;
    for (const bytes &packet : listener.good) {
        const auto found = std::find(sent.begin(), sent.end(), packet);
        CPPUNIT_ASSERT(found != sent.end());
        indices.push_back(found - sent.begin());
    }
    CPPUNIT_ASSERT(std::adjacent_find(indices.begin(), indices.end(), std::greater_equal<>()) ==
                   indices.end());
    return indices;
}

static channel narrow(double snr_db)
{
    channel air = cheap(snr_db);
    air.samples_per_symbol = 2;
    air.spur = 0;
    return air;
}

TEST(two_names_with_one_crc_are_told_apart)
{
    std::mt19937 random(1);
    for (const char *name : {"nr-bg1-z22", "cc-tanner-short-4/5"}) {
        const auto packets = random_packets(2, 100, random);
        CPPUNIT_ASSERT_MESSAGE(
            name, receiver(2).push(transmitter(name, "qpsk", 2).send_all(packets)).good == packets);
    }
}

TEST(a_stream_arrives_whole_with_its_last_sample)
{
    std::mt19937 random(1);
    size_t turn = 0;
    for (const char *name :
         {"cc-tanner-1/3", "cc-203-1/2", "cc-tanner-4/5", "cc-periodic-1025", "cc-395-2/5"}) {
        transmitter sender(name, tanner_radio_modulation_name(turn++), 2);
        receiver listener(2);
        for (const size_t size : {0, 1700}) {
            const auto packets = random_packets(3, size, random);
            listener.good.clear();
            sender.pieces.clear();
            CPPUNIT_ASSERT_MESSAGE(name, listener.push(sender.send_all(packets)).good == packets);
            CPPUNIT_ASSERT(sender.pieces.front().is_start && sender.pieces.back().is_end);
        }
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, listener.finish().status().failed_packets);
    }
}

LONG_TEST(a_stream_works_close_to_where_the_code_fails)
{
    std::mt19937 random(2);
    const auto packets = random_packets(12, 2048, random);
    // These are the Es/N0 of a long transfer at an Eb/N0 of 0.5 and 1.3 dB.
    for (const auto &[name, modulation, snr_db] :
         {std::tuple{"cc-tanner-1/3", "bpsk", -4.6}, {"cc-tanner-1/2", "qpsk", 1.0}}) {
        const samples heard =
            narrow(snr_db).pass(transmitter(name, modulation, 2).send_all(packets), random);
        CPPUNIT_ASSERT_MESSAGE(name, receiver(2 * (1 + 50e-6)).push(heard).good == packets);
    }
}

TEST(idle_fill_carries_packets_out_and_is_no_data)
{
    std::mt19937 random(3);
    const auto packets = random_packets(2, 100, random);
    transmitter sender("cc-203-1/2", "qpsk", 2);
    receiver listener(2, 0, 0.5, {{"window", "8"}});
    listener.push(sender.idle());
    CPPUNIT_ASSERT(listener.status().locked && listener.reports.empty());
    for (const bytes &packet : packets) {
        CPPUNIT_ASSERT(sender.push(packet).empty());
        CPPUNIT_ASSERT(listener.push(sender.idle()).good.back() == packet);
    }
    CPPUNIT_ASSERT(listener.push(sender.finish()).good == packets);
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, listener.status().failed_packets);
}

TEST(a_receiver_joins_at_the_next_frame)
{
    std::mt19937 random(4);
    const auto packets = random_packets(30, 400, random);
    for (const char *name : {"cc-tanner-1/2", "cc-periodic-1025"}) {
        const samples heard =
            narrow(4).pass(transmitter(name, "qpsk", 2).send_all(packets), random);
        receiver listener(2);
        const auto indices = arrivals(listener.push({heard.begin() + 20001, heard.end()}), packets);
        // A frame holds up to 2,000 bytes, and the decoder needs a few hundred to find its feet.
        CPPUNIT_ASSERT_MESSAGE(name, !indices.empty() && indices.front() <= 8);
        CPPUNIT_ASSERT_EQUAL(30 - indices.front(), long(indices.size()));
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, listener.status().failed_packets);
    }
}

TEST(an_outage_costs_only_the_data_near_it_and_is_reported)
{
    std::mt19937 random(5);
    const auto packets = random_packets(40, 400, random);
    const samples whole =
        narrow(3).pass(transmitter("cc-tanner-1/2", "qpsk", 2).send_all(packets), random);
    for (const long lost : {1, 2, 7777, 33792}) {
        samples heard(whole.begin(), whole.begin() + 100000);
        heard.insert(heard.end(), whole.begin() + 100000 + lost, whole.end());
        receiver listener(2);
        const auto indices = arrivals(listener.push(heard).finish(), packets);
        CPPUNIT_ASSERT_MESSAGE(std::to_string(lost), long(indices.size()) >= 31 - lost / 6000);
        CPPUNIT_ASSERT(indices.front() == 0 && indices.back() == 39);
        CPPUNIT_ASSERT_EQUAL(indices.size() < 40, listener.status().failed_packets > 0);
    }
}

TEST(a_sender_that_is_cut_off_by_another_is_not_mixed_with_it)
{
    std::mt19937 random(6);
    auto packets = random_packets(20, 500, random);
    const auto others = random_packets(5, 500, random);
    samples sent = transmitter("cc-203-1/2", "qpsk", 2).send_all(packets);
    sent.resize(110000);
    sent += transmitter("cc-203-1/2", "qpsk", 2).send_all(others);
    packets.insert(packets.end(), others.begin(), others.end());

    receiver listener(2);
    const auto indices = arrivals(listener.push(narrow(5).pass(sent, random)).finish(), packets);
    CPPUNIT_ASSERT(indices.size() >= 16 && indices[10] == 10 && indices[indices.size() - 5] == 20);
    CPPUNIT_ASSERT_EQUAL(uint64_t{1}, listener.status().failed_packets);
}
