// SPDX-License-Identifier: GPL-3.0-or-later
// DVB-S2 behind the symbols, against a transmitter that is held to gr-dtv's.
#include "cxx/bch.h"
#include "cxx/modem.h"
#include "support/link.h"
#include "support/support.h"

extern "C" {
#include "base/bits.h"
#include "base/scrambler.h"
#include "link/dvbs2/streams.h"
}

#include <cmath>

using namespace tanner_cxx;

namespace
{

using bytes = std::vector<uint8_t>;
using baseband_handle = std::unique_ptr<tanner_baseband, deleter<tanner_baseband_destroy>>;

constexpr uint8_t single_ts = 0xF0, multiple_ts = 0xC0, with_issy = 8, without_nulls = 4;
constexpr tanner_baseband_settings flagging = {false, false, TANNER_DVBS2_ANY_STREAM};

uint8_t crc8(const uint8_t *data, size_t count)
{
    unsigned state = 0;
    for (size_t i = 0; i < 8 * count; i++)
        state = (state << 1 ^ ((state >> 7 ^ data[i / 8] >> (7 - i % 8)) & 1) * 0xD5) & 0xFF;
    return state;
}

// Makes random packets, and cuts BBFRAMEs from them.
struct stream_source {
    uint8_t matype = single_ts, identifier = 0;
    size_t issy = 0;
    std::vector<bytes> packets{};
    bytes adapted{};
    size_t cut = 0;
    uint8_t crc = 0;

    size_t length() const { return 188 + issy + ((matype & without_nulls) != 0); }

    void add_packet(std::mt19937 &random)
    {
        bytes packet(188, 0x47);
        for (size_t i = 1; i < packet.size(); i++)
            packet[i] = random() & (i == 1 ? 0x7F : 0xFF);
        bytes sent = packet;
        sent.resize(188 + issy, 0x35);
        if (matype & without_nulls) {
            bytes null = {0x47, 0x1F, 0xFF, 0x10};
            null.resize(188, 0xFF);
            sent.push_back(random() % 3);
            packets.insert(packets.end(), sent.back(), null);
        }
        packets.push_back(packet);
        sent[0] = crc;
        crc = crc8(&sent[1], sent.size() - 1);
        adapted.insert(adapted.end(), sent.begin(), sent.end());
    }

    bytes frame(size_t size, size_t field, std::mt19937 &random)
    {
        while (adapted.size() < cut + field)
            add_packet(random);
        const size_t lead = (length() - cut % length()) % length();
        const size_t upl = 8 * length(), dfl = 8 * field, syncd = lead < field ? 8 * lead : 0xFFFF;
        bytes made;
        for (const size_t value : {size_t{matype}, size_t{identifier}, upl >> 8, upl, dfl >> 8, dfl,
                                   size_t{0x47}, syncd >> 8, syncd})
            made.push_back(static_cast<uint8_t>(value));
        made.push_back(crc8(made.data(), made.size()));
        made.insert(made.end(), adapted.data() + cut, adapted.data() + cut + field);
        made.resize(size);
        cut += field;
        return made;
    }
};

struct arrivals {
    std::vector<bytes> good, failed;

    static void take(void *user, const uint8_t *data, size_t count, bool ok)
    {
        auto *const all = static_cast<arrivals *>(user);
        (ok ? all->good : all->failed).emplace_back(data, data + count);
    }

    bool begin_like(const stream_source &source) const
    {
        return good.size() <= source.packets.size() && good.size() + 3 >= source.packets.size() &&
               std::equal(good.begin(), good.end(), source.packets.begin());
    }
};

struct stream_reader : arrivals {
    tanner_streams streams{};

    explicit stream_reader(tanner_baseband_settings settings = flagging)
    {
        tanner_streams_init(&streams, settings);
    }

    bool push(const bytes &frame, bool is_decoded = true)
    {
        return tanner_streams_push(&streams, frame.data(), frame.size(), is_decoded, take, this);
    }
};

// `errors` bits of the BCH codeword are wrong before the LDPC code sees it.
support::soft transmit(const tanner_dvbs2_modcod &modcod, stream_source &source,
                       std::mt19937 &random, size_t errors = 0)
{
    const auto code = open_code(modcod.code);
    const auto bch = make_bch(code.get());
    const size_t k = tanner_bch_k(bch.get());
    support::bits word(tanner_bch_n(bch.get())), table(tanner_lfsr_dvb.period);
    tanner_unpack_bits(source.frame(k / 8, k / 8 - 10, random).data(), k / 8, word.data());
    const tanner_scrambler scrambler = tanner_scrambler_over(table.data(), tanner_lfsr_dvb);
    tanner_scramble_bits(&scrambler, 0, word.data(), k);
    tanner_bch_encode(bch.get(), word.data(), &word[k]);
    for (size_t i = 0; i < errors; i++)
        word[100 + 211 * i] ^= 1;
    const support::bits encoded = support::encode(code.get(), word);
    support::bits sent = encoded;
    if (modcod.interleaver) {
        const interleaver_ptr interleaver(
            checked(tanner_interleaver_create, modcod.interleaver, sent.size(), 0, 0));
        tanner_interleave(interleaver.get(), encoded.data(), sent.data());
    }
    support::soft symbols(2 * modcod.symbols);
    checked(tanner_map, open_constellation(modcod.constellation).get(), sent.data(), modcod.symbols,
            symbols.data());
    return symbols;
}

template <class Action>
void for_each_modcod(Action action)
{
    for (unsigned number = 0; number < 32; number++)
        for (const bool is_short : {false, true})
            if (const auto *modcod = tanner_dvbs2_modcod_at(number, is_short))
                action(*modcod);
}

// Returns whether the frame is good.
bool receive(tanner_baseband *baseband, const tanner_dvbs2_modcod &modcod,
             const support::soft &symbols, double noise, arrivals &got)
{
    CPPUNIT_ASSERT(tanner_baseband_try(baseband, &modcod, symbols.data(), noise, nullptr) !=
                   TANNER_FAILED);
    return tanner_baseband_deliver(baseband, arrivals::take, &got);
}

} // namespace

// The sum is that of gr-dtv 3.10.5's blocks from dvb_bbheader_bb to dvbs2_modulator_bc, given the
// same packets.
TEST(the_test_transmitter_sends_the_symbols_of_gr_dtv)
{
    uint32_t sum = 0;
    size_t count = 0;
    for_each_modcod([&](const tanner_dvbs2_modcod &modcod) {
        std::mt19937 random(1);
        stream_source source;
        for (const float value : transmit(modcod, source, random))
            sum = 31 * sum + static_cast<uint32_t>(std::lround(8 * value));
        count++;
    });
    CPPUNIT_ASSERT_EQUAL(size_t{52}, count);
    CPPUNIT_ASSERT_EQUAL(917066876U, sum);
}

TEST(every_modcod_decodes_in_turn_near_its_threshold)
{
    std::mt19937 random(2);
    stream_source source;
    arrivals got;
    const baseband_handle baseband(checked(tanner_baseband_create, flagging, nullptr));
    size_t frames = 0;
    for_each_modcod([&](const tanner_dvbs2_modcod &modcod) {
        auto symbols = transmit(modcod, source, random, 1);
        const double noise =
            std::pow(10, -(modcod.threshold_db + (modcod.is_short ? 1 : 0.3)) / 10);
        std::normal_distribution<float> normal(0, std::sqrt(static_cast<float>(noise) / 2));
        for (float &value : symbols)
            value += normal(random);
        CPPUNIT_ASSERT_MESSAGE(std::string(modcod.name) + " " + modcod.code,
                               receive(baseband.get(), modcod, symbols, noise, got));
        frames++;
    });
    const tanner_baseband_counts &counts = *tanner_baseband_counted(baseband.get());
    CPPUNIT_ASSERT(got.begin_like(source) && got.failed.empty());
    CPPUNIT_ASSERT(frames == 52 && counts.bch_corrections >= 52);
    CPPUNIT_ASSERT(counts.packets == got.good.size() && counts.roll_off == 0.35);
    CPPUNIT_ASSERT(counts.iterations > 52 && counts.corrected_bits > 52000);
}

TEST(silence_and_too_many_errors_fail_and_bad_settings_are_refused)
{
    std::mt19937 random(3);
    stream_source source;
    arrivals got;
    const auto *const modcod = tanner_dvbs2_modcod_at(4, true);
    const baseband_handle baseband(checked(tanner_baseband_create, flagging, nullptr));
    for (const auto &symbols : {transmit(*modcod, source, random, 13), support::soft(16200),
                                support::soft(16200, NAN), support::soft(16200, 1)})
        CPPUNIT_ASSERT(!receive(baseband.get(), *modcod, symbols, 0.1, got));
    CPPUNIT_ASSERT(got.good.empty());

    for (const auto &option : settings{{"output", "posterior"}, {"window", "4"}})
        support::assert_refused(
            [&] { checked(tanner_baseband_create, flagging, make_options({option}).get()); },
            {option.first});
    support::assert_refused(
        [] {
            checked(tanner_baseband_create, tanner_baseband_settings{false, false, 256}, nullptr);
        },
        {"256", "0 to 255"});
}

TEST(packets_are_joined_across_fields_of_any_length_with_issy_and_deleted_nulls)
{
    std::mt19937 random(4);
    for (const size_t issy : {0, 2, 3}) {
        for (const uint8_t nulls : {uint8_t{0}, without_nulls}) {
            stream_source source{static_cast<uint8_t>(single_ts | nulls | (issy ? with_issy : 0)),
                                 0, issy};
            stream_reader reader;
            for (size_t i = 0; i < 300; i++)
                CPPUNIT_ASSERT(reader.push(source.frame(
                    500, i < 3 ? source.length() : random() % (i % 2 ? 40 : 490), random)));
            CPPUNIT_ASSERT(reader.begin_like(source) && reader.failed.empty());
        }
    }
}

TEST(packets_of_failed_frames_are_flagged_or_dropped)
{
    for (const bool drops : {false, true}) {
        for (const size_t damaged : {0, 50}) {
            std::mt19937 random(5);
            stream_source source;
            stream_reader reader({false, drops, TANNER_DVBS2_ANY_STREAM});
            for (size_t i = 0; i < 3; i++) {
                bytes frame = source.frame(510, 500, random);
                frame[damaged] ^= i == 1 ? 1 : 0;
                reader.push(frame, i != 1);
            }
            // Bytes 500 to 999 lie in packets 2 to 5.
            const auto &sent = source.packets;
            CPPUNIT_ASSERT(reader.good == std::vector<bytes>({sent[0], sent[1], sent[6]}));
            CPPUNIT_ASSERT_EQUAL(size_t{drops ? 0U : 4U}, reader.failed.size());
            CPPUNIT_ASSERT_EQUAL(uint64_t{4}, reader.streams.counts.failed_packets);
            for (const bytes &packet : reader.failed)
                CPPUNIT_ASSERT(packet.size() == 188 && packet[0] == 0x47 && packet[1] >= 0x80);
        }
    }
}

TEST(lost_frames_splice_no_packet)
{
    // Losing a field of two packets leaves SYNCD as expected.
    for (const size_t lost : {376, 400}) {
        for (const bool is_told : {false, true}) {
            std::mt19937 random(6);
            stream_source source;
            stream_reader reader;
            reader.push(source.frame(510, 300, random));
            source.frame(510, lost, random);
            if (is_told)
                tanner_streams_gap(&reader.streams);
            reader.push(source.frame(510, 400, random));
            CPPUNIT_ASSERT(reader.good ==
                           std::vector<bytes>({source.packets[0], source.packets[4]}));
            CPPUNIT_ASSERT_EQUAL(size_t{lost == 376 && !is_told}, reader.failed.size());
        }
    }
}

TEST(one_of_several_streams_is_selected)
{
    for (const int stream : {TANNER_DVBS2_ANY_STREAM, 9}) {
        std::mt19937 random(7);
        stream_source sources[] = {{0x40, 1}, {multiple_ts, 200}, {multiple_ts, 9}};
        stream_reader packets({false, false, stream}), frames({true, false, stream});
        std::vector<bytes> wanted;
        for (size_t i = 0; i < 30; i++) {
            const bytes frame = sources[i % 3].frame(400, 390, random);
            CPPUNIT_ASSERT(packets.push(frame) && frames.push(frame));
            if (stream < 0 || i % 3 == 2)
                wanted.push_back(frame);
        }
        const tanner_baseband_counts &counts = packets.streams.counts;
        CPPUNIT_ASSERT(packets.begin_like(sources[stream < 0 ? 1 : 2]) && frames.good == wanted);
        CPPUNIT_ASSERT(counts.streams[1] && counts.streams[9] && counts.streams[200]);
        CPPUNIT_ASSERT(!counts.streams[0] && counts.generic_frames == 10);
        CPPUNIT_ASSERT_EQUAL(stream < 0 ? 200 : 9, counts.stream);
    }
}

TEST(headers_that_make_no_sense_are_counted)
{
    // The CRC, UPL, DFL and SYNCD in turn, and ISSY that UPL has no room for.
    const std::map<size_t, uint8_t> faults = {{9, 1}, {2, 8}, {4, 64}, {7, 64}, {0, with_issy}};
    std::mt19937 random(8);
    stream_source source;
    stream_reader reader;
    for (const auto &[index, change] : faults) {
        bytes frame = source.frame(400, 390, random);
        frame[index] ^= change;
        frame[9] = index == 9 ? frame[9] : crc8(frame.data(), 9);
        CPPUNIT_ASSERT(!reader.push(frame));
    }
    CPPUNIT_ASSERT(reader.good.empty());
    source.matype |= 3;
    CPPUNIT_ASSERT(reader.push(source.frame(400, 390, random)) && reader.streams.counts.is_s2x);
}

TEST(bch_corrects_up_to_t_errors_anywhere_and_detects_more)
{
    std::mt19937 random(9);
    for (const char *name : {"dvbs2-normal-1/4", "dvbs2-normal-2/3", "dvbs2-normal-9/10",
                             "dvbs2-short-1/4", "vlsnr-medium-1/5"}) {
        const auto bch = make_bch(open_code(name).get());
        const size_t n = tanner_bch_n(bch.get()), t = tanner_bch_t(bch.get());
        for (size_t errors = 0; errors <= t + 3; errors++) {
            support::bits sent = support::random_bits(n, random);
            tanner_bch_encode(bch.get(), sent.data(), &sent[tanner_bch_k(bch.get())]);
            support::bits word = sent;
            for (size_t i = 0; support::count_errors(word, sent) < errors; i++)
                word[i < 2 ? i * (n - 1) : random() % n] ^= 1;
            const support::bits received = word;
            CPPUNIT_ASSERT_EQUAL(errors <= t ? static_cast<int>(errors) : -1,
                                 tanner_bch_decode(bch.get(), word.data()));
            CPPUNIT_ASSERT(word == (errors <= t ? sent : received));
        }
    }
    support::assert_refused([] { checked(tanner_bch_create, open_code("wifi-648-1/2").get()); },
                            {"wifi-648-1/2", "dvbs2-normal-1/2"});
}
