// SPDX-License-Identifier: GPL-3.0-or-later
// The modem with block codes.
#include "radio/station.h"
#include "support/support.h"

#include <algorithm>
#include <set>

extern "C" {
#include "base/crc.h"
}

using namespace station;
using namespace tanner_cxx;

// Sends each packet by itself through the channel, at an offset of its own.
static receiver lone_packets(const std::vector<bytes> &packets, const char *modulation, channel air,
                             std::mt19937 &random)
{
    transmitter sender(TANNER_RADIO_USUAL_CODE, modulation);
    receiver listener;
    for (const bytes &packet : packets) {
        air.offset = std::uniform_real_distribution<double>(-0.5, 0.5)(random);
        listener.push(air.pass(sender.push(packet), random));
    }
    for (const bytes &packet : listener.good)
        CPPUNIT_ASSERT(std::count(packets.begin(), packets.end(), packet) == 1);
    return listener;
}

// The Es/N0 at which a burst of 239 bytes has this Eb/N0, with all its overhead.
static double esn0_of(double ebn0_db, const char *modulation)
{
    const size_t length = transmitter(TANNER_RADIO_USUAL_CODE, modulation).push(bytes(239)).size();
    return ebn0_db + 10 * std::log10(239 * 8 / (static_cast<double>(length) / 4 - 31));
}

TEST(each_packet_arrives_before_the_silence_that_ends_its_burst)
{
    std::mt19937 random(1);
    for (size_t m = 0; const char *modulation = tanner_radio_modulation_name(m); m++)
        for (const double rate : {2.0, 3.3, 4.0, 9.6, 41.7}) {
            transmitter sender("wifi-648-2/3", modulation, rate);
            receiver listener(rate);
            for (const size_t size : {0, 1, 50, 51, 333}) {
                const bytes packet = random_packets(1, size, random)[0];
                listener.good.clear();
                samples burst = sender.push(packet);
                burst.resize(burst.size() - size_t(16 * rate));
                listener.push(burst);
                CPPUNIT_ASSERT_MESSAGE(modulation + std::to_string(rate),
                                       listener.good == std::vector<bytes>{packet});
            }
            CPPUNIT_ASSERT_EQUAL(std::string(modulation),
                                 std::string(listener.status().modulation));
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, listener.finish().status().failed_packets);
        }
}

TEST(a_burst_is_marked_and_stays_under_full_scale)
{
    std::mt19937 random(2);
    transmitter sender("wifi-1944-5/6", "64qam", 3.7);
    const samples burst = sender.push(random_packets(1, 5000, random)[0]);
    for (size_t i = 0; i < sender.pieces.size(); i++) {
        CPPUNIT_ASSERT_EQUAL(i == 0, sender.pieces[i].is_start);
        CPPUNIT_ASSERT_EQUAL(i + 1 == sender.pieces.size(), sender.pieces[i].is_end);
        CPPUNIT_ASSERT_EQUAL(uint64_t{burst.size()}, sender.pieces[i].burst_length);
    }
    double energy = 0;
    for (const auto &sample : burst) {
        CPPUNIT_ASSERT(std::abs(sample) < 1);
        energy += std::norm(sample);
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(TANNER_RADIO_AMPLITUDE, std::sqrt(energy / double(burst.size())),
                                 0.01);
    CPPUNIT_ASSERT(sender.idle().empty() && sender.finish().empty());
}

TEST(no_two_built_in_codes_have_one_number)
{
    tanner_crc crc;
    tanner_crc_init(&crc, tanner_crc16_ccitt);
    std::set<uint32_t> numbers;
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++) {
        const bytes letters(name, name + std::string(name).size());
        const uint32_t number =
            tanner_crc_bytes(&crc, crc.of_nothing, letters.data(), letters.size()) +
            (std::string(name) == "cc-tanner-short-4/5");
        CPPUNIT_ASSERT_MESSAGE(name, numbers.insert(number).second);
    }
}

TEST(one_receiver_follows_every_family_of_codes)
{
    std::mt19937 random(3);
    receiver listener;
    for (const char *name :
         {"wimax-576-2/3A", "nr-bg2-z2", "nr-bg1-z52", "dvbs2-short-8/9", "ccsds-c2",
          "ccsds-c2-8160", "ccsds-ar4ja-1024-1/2", "ft8", "WIMAX-576-2/3a"}) {
        transmitter sender(name, "8psk");
        const size_t fitting = tanner_radio_transmitter_packet_size(sender.core.get());
        const std::vector<bytes> packets = {random_packets(1, 3, random)[0],
                                            random_packets(1, fitting, random)[0]};
        listener.good.clear();
        listener.push(cheap(15).pass(sender.send_all(packets), random));
        CPPUNIT_ASSERT_MESSAGE(name, listener.good == packets);
        CPPUNIT_ASSERT_EQUAL(std::string(tanner_code_name(sender.code.get())),
                             std::string(listener.status().code));
    }
}

TEST(a_code_of_ones_own_must_be_given_to_the_receiver)
{
    std::mt19937 random(4);
    const uint32_t unsent[] = {600, 610};
    transmitter sender(
        code_ptr(checked(tanner_code_with_punctured, open_code("wifi-648-1/2").get(), unsent, 2)),
        "qpsk", 4);
    const auto packets = random_packets(2, 100, random);
    const samples sent = sender.send_all(packets);
    receiver listener;
    CPPUNIT_ASSERT(listener.push(sent).finish().reports.empty());
    CPPUNIT_ASSERT_EQUAL(uint64_t{2}, listener.status().refused_headers);
    CPPUNIT_ASSERT(std::string(listener.status().refusal).find("not built in") !=
                   std::string::npos);
    checked(tanner_radio_receiver_add_code, listener.core.get(), sender.code.get());
    CPPUNIT_ASSERT(listener.push(sent).good == packets);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(double(sent.size()), double(listener.reports[0].sample), 1);
}

LONG_TEST(the_longest_packet_and_offset_arrive)
{
    std::mt19937 random(5);
    transmitter sender("wifi-1944-5/6", "16qam", 2);
    const auto packets = random_packets(1, TANNER_RADIO_MAX_PACKET, random);
    const tanner_radio_position position = {0xFEDCBA98, (uint64_t{1} << 47) - 1, true};
    receiver listener(2 * (1 + 80e-6));
    CPPUNIT_ASSERT(listener.push(sender.push(packets[0], &position)).good == packets);
    const tanner_radio_position &found = listener.positions.at(0);
    CPPUNIT_ASSERT(found.transfer == position.transfer && found.offset == position.offset &&
                   found.is_last);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(80, listener.status().clock_offset_ppm, 1);
}

LONG_TEST(lone_packets_arrive_close_to_where_the_code_fails)
{
    std::mt19937 random(6);
    const auto packets = random_packets(150, 239, random);
    CPPUNIT_ASSERT(lone_packets(packets, "qpsk", cheap(esn0_of(3.0, "qpsk")), random).good.size() >=
                   149);
    CPPUNIT_ASSERT(lone_packets(packets, "bpsk", cheap(esn0_of(2.7, "bpsk")), random).good.size() >=
                   149);
    channel air = cheap(esn0_of(7, "qpsk"));
    air.echo = std::polar(0.8, 2.0);
    CPPUNIT_ASSERT(lone_packets(packets, "qpsk", air, random).good.size() >= 149);
}

TEST(the_decoder_helps_with_words_that_fail)
{
    std::mt19937 random(7);
    const auto packets = random_packets(40, 239, random);
    channel air = cheap(2.4);
    air.line_width = 6e-4;
    const receiver listener = lone_packets(packets, "qpsk", air, random);
    CPPUNIT_ASSERT(listener.status().rescued_codewords >= 5);
    CPPUNIT_ASSERT_EQUAL(listener.status().headers, uint64_t{listener.reports.size()});
}

TEST(the_status_tells_the_channel)
{
    std::mt19937 random(8);
    const auto packets = random_packets(4, 2000, random);
    const samples sent = transmitter().send_all(packets);
    for (const bool mirror : {false, true}) {
        channel air = cheap(5);
        air.mirror = mirror;
        receiver listener;
        size_t watched = 0;
        auto watch = [&](const float *, size_t count) { watched += count; };
        tanner_radio_receiver_watch(listener.core.get(), sink<decltype(watch)>, &watch);
        const tanner_radio_status &status = listener.push(air.pass(sent, random)).status();
        CPPUNIT_ASSERT(listener.good == packets && status.locked && !status.is_equalized);
        CPPUNIT_ASSERT_EQUAL(mirror, status.is_mirrored);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(5, status.snr_db, 0.5);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(mirror ? 0.12 : -0.12, status.frequency_offset, 1e-4);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(double(air.silence), double(listener.reports[0].sample), 1);
        CPPUNIT_ASSERT_EQUAL(uint32_t{3}, listener.reports[3].sequence);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(double(status.channel_bits) / 2, double(watched), 40);
        // QPSK at this SNR has a bit error rate of Q(10^0.25).
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            0.0377, double(status.corrected_bits) / double(status.channel_bits), 0.004);
        CPPUNIT_ASSERT(!listener.push(samples(300000)).status().locked);
    }
}

TEST(levels_offsets_and_neighbours_do_no_harm)
{
    std::mt19937 random(9);
    const auto packets = random_packets(3, 239, random);
    const auto arrives = [&](const channel &air, receiver listener) {
        const samples sent =
            transmitter(TANNER_RADIO_USUAL_CODE, "qpsk", air.samples_per_symbol).send_all(packets);
        return listener.push(air.pass(sent, random)).good == packets;
    };
    channel air = cheap(4);
    for (const double gain : {1e-14, 1e13}) {
        air.gain = gain;
        CPPUNIT_ASSERT(arrives(air, receiver()));
    }
    air = cheap(4);
    air.dc = air.spur = 50;
    air.silence = 20000;
    CPPUNIT_ASSERT(arrives(air, receiver()));

    air = cheap(4);
    air.samples_per_symbol = 25;
    air.offset = -7.3;
    CPPUNIT_ASSERT(!arrives(air, receiver(25)));
    CPPUNIT_ASSERT(arrives(air, receiver(25, -7.0 / 25)));
    CPPUNIT_ASSERT(arrives(air, receiver(25, 0, 8)));

    air = channel();
    air.offset = -1.2;
    const samples outside =
        air.pass(transmitter(TANNER_RADIO_USUAL_CODE, "bpsk").send_all(packets), random);
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, uint64_t{receiver().push(outside).status().headers});
}

TEST(echoes_are_equalised_wherever_they_fall)
{
    std::mt19937 random(10);
    const auto packets = random_packets(3, 1000, random);
    const samples sent = transmitter(TANNER_RADIO_USUAL_CODE, "16qam").send_all(packets);
    for (const size_t delay : {2, 4, 7, 14, 44})
        for (const double strength : {0.7, 1.4}) {
            channel air = cheap(18);
            air.echo = std::polar(strength, double(delay));
            air.echo_delay = delay;
            receiver listener(4 * (1 - 50e-6));
            CPPUNIT_ASSERT_MESSAGE(std::to_string(delay),
                                   listener.push(air.pass(sent, random)).good == packets);
        }
}

TEST(a_weak_packet_arrives_right_behind_a_strong_one)
{
    std::mt19937 random(11);
    const auto packets = random_packets(10, 239, random);
    transmitter sender;
    samples sent;
    for (size_t i = 0; i < packets.size(); i++) {
        channel path;
        path.gain = i % 2 ? 1 : 31.6;
        path.offset = i % 2 ? 0.9 : 0.1 * double(i);
        path.silence = 0;
        sent += path.pass(sender.push(packets[i]), random);
    }
    CPPUNIT_ASSERT(receiver().push(cheap(3).pass(sent, random)).good == packets);
}

TEST(damage_costs_only_its_own_packet)
{
    std::mt19937 random(12);
    auto packets = random_packets(5, 239, random);
    samples heard = cheap(6).pass(transmitter().send_all(packets), random);
    const size_t burst = heard.size() / 5;
    const float values[] = {NAN, INFINITY, -1e30F, 1e12F};
    for (size_t i = 0; i < 40; i++)
        heard[i * 1201] = values[i % 4];
    std::fill_n(&heard[burst + 3000], 6000, NAN);
    heard.erase(heard.begin() + long(3 * burst + 3000), heard.begin() + long(3 * burst + 8001));

    receiver listener;
    listener.push(heard).finish();
    CPPUNIT_ASSERT((listener.good == std::vector{packets[0], packets[2], packets[4]}));
    CPPUNIT_ASSERT_EQUAL(uint64_t{2}, listener.status().failed_packets);
    CPPUNIT_ASSERT(listener.status().bad_samples >= 6000);
}

TEST(results_depend_neither_on_the_cuts_nor_on_the_instruction_set)
{
    std::mt19937 random(13);
    channel air = cheap(3.5);
    air.samples_per_symbol = 9.6;
    air.echo = 0.4;
    const samples heard = air.pass(
        transmitter("wifi-648-1/2", "qpsk", 9.6).send_all(random_packets(6, 99, random)), random);
    const auto outcome = [&](size_t piece) {
        receiver listener(9.6, -0.03);
        const tanner_radio_status &status = listener.push(heard, piece).finish().status();
        return std::tuple(listener.good, status.snr_db, status.iterations, status.corrected_bits);
    };
    const auto whole = outcome(SIZE_MAX);
    CPPUNIT_ASSERT(!std::get<0>(whole).empty());
    for (const size_t piece : {1, 97, 4096})
        CPPUNIT_ASSERT(outcome(piece) == whole);
    support::for_each_isa(
        [&](const std::string &isa) { CPPUNIT_ASSERT_MESSAGE(isa, outcome(1000) == whole); });
}

TEST(noise_dc_and_carriers_give_nothing)
{
    std::mt19937 random(14);
    for (const double snr_db : {0, 20, 300})
        for (const double spur_frequency : {0.0, 1e-4, 0.2}) {
            channel air = cheap(snr_db);
            air.spur_frequency = spur_frequency;
            receiver listener;
            listener.push(air.pass(samples(100000), random));
            CPPUNIT_ASSERT(!listener.status().locked && listener.finish().reports.empty());
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, listener.status().headers);
        }
}

TEST(bad_settings_say_what_would_work)
{
    using support::assert_refused;
    assert_refused([] { transmitter("ft8", "256qam"); }, {"256qam", "64qam"});
    assert_refused([] { transmitter("ft8", "qpsk", 1.9); }, {"1.9", "from 2"});
    assert_refused([] { transmitter().push(bytes(65536)); }, {"65536", "65535"});
    const tanner_radio_position far = {0, uint64_t{1} << 47, false};
    assert_refused([&] { transmitter().push({}, &far); }, {"offset", "2^47"});
    assert_refused([] { receiver(NAN).finish(); }, {"samples_per_symbol"});
    assert_refused([] { receiver(4, 8700); }, {"8700", "sample rate"});
    assert_refused([] { receiver(4, 0, 17); }, {"search_range", "16"});
    assert_refused(
        [] {
            receiver(4, 0, 0.5, {{"puncture", "10"}});
        },
        {"puncture", "rule, iterations"});
    assert_refused([] { receiver(4, 0, 0.5, {{"rule", "binary"}}); }, {"binary", "sum-product"});
}

TEST(the_decoders_options_are_obeyed)
{
    std::mt19937 random(15);
    const samples heard =
        cheap(4).pass(transmitter().send_all(random_packets(4, 239, random)), random);
    const auto status = [&](const settings &options) {
        return tanner_radio_status(receiver(4, 0, 0.5, options).push(heard).status());
    };
    CPPUNIT_ASSERT_EQUAL(uint64_t{0}, status({{"window", "9"}}).rescued_codewords);
    CPPUNIT_ASSERT(status({{"iterations", "1"}}).rescued_codewords > 0);
    CPPUNIT_ASSERT(status({{"rule", "min-sum"}}).iterations != status({}).iterations);
}

TEST(osd_reads_more_headers_and_short_payloads)
{
    std::mt19937 random(16);
    const auto packets = random_packets(30, 8, random);
    channel air;
    air.snr_db = -4;
    transmitter sender("ccsds-tc-128", "bpsk");
    receiver plain, better(4, 0, 0.5, {{"osd", "2"}});
    for (const bytes &packet : packets) {
        const samples heard = air.pass(sender.push(packet), random);
        plain.push(heard);
        better.push(heard);
    }
    CPPUNIT_ASSERT_GREATER(plain.finish().status().headers, better.finish().status().headers);
    CPPUNIT_ASSERT_GREATER(plain.good.size(), better.good.size());
    CPPUNIT_ASSERT_LESSEQUAL(uint64_t{packets.size()}, better.status().headers);
    for (const bytes &packet : better.good)
        CPPUNIT_ASSERT(std::count(packets.begin(), packets.end(), packet) == 1);

    // A payload whose code is too long for it, or convolutional, goes without.
    for (const char *code : {"dvbs2-short-1/2", "cc-203-1/2"}) {
        transmitter other(code);
        better.good.clear();
        better.push(channel{}.pass(other.send_all({packets[0]}), random)).finish();
        CPPUNIT_ASSERT(better.good == std::vector<bytes>{packets[0]});
    }
}
