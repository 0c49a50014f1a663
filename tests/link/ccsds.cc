// SPDX-License-Identifier: GPL-3.0-or-later
// Telemetry frames and CLTUs, from LLRs to bytes.
#include "cxx/ccsds.h"
#include "cxx/modem.h"
#include "support/link.h"
#include "support/support.h"

#include "base/bits.h"

using namespace tanner_cxx;

namespace
{

using octets = std::vector<uint8_t>;

octets packed(const support::bits &bits)
{
    octets bytes(bits.size() / 8);
    tanner_pack_bits(bits.data(), bytes.size(), bytes.data());
    return bytes;
}

support::bits framed(const support::bits &words, size_t n, const char *randomizer)
{
    const framer_ptr framer(
        checked(tanner_framer_create, n == 8160 ? "ccsds-c2" : "ccsds-ar4ja", n, false, 0, 0));
    checked(tanner_framer_set_randomizer, framer.get(), randomizer);
    support::bits sent;
    auto keep = [&](const uint8_t *bits, size_t count) {
        sent.insert(sent.end(), bits, bits + count);
    };
    tanner_framer_push(framer.get(), words.data(), words.size(), sink<decltype(keep)>, &keep);
    return sent;
}

struct downlink {
    code_ptr code;
    std::mt19937 random;
    std::vector<octets> frames;
    support::soft llrs;
    ptrdiff_t period;

    downlink(const char *name, size_t count, double ebn0_db, const char *randomizer = "ccsds-255")
        : code(open_code(name)), random(count)
    {
        const size_t k = tanner_code_k(code.get()), n = tanner_code_n(code.get());
        const support::bits message = support::random_bits(count * k, random);
        for (size_t i = 0; i < count; i++)
            frames.push_back(packed({&message[i * k], message.data() + (i + 1) * k}));
        llrs = support::noisy(framed(support::encode(code.get(), message), n, randomizer), ebn0_db,
                              static_cast<double>(k) / static_cast<double>(n), random);
        period = static_cast<ptrdiff_t>(llrs.size() / count);
    }

    support::soft noise(size_t count)
    {
        return support::noisy(support::random_bits(count, random), 0, 0.5, random);
    }
};

struct reception {
    std::vector<octets> good;
    std::vector<tanner_ccsds_frame> all;
    tanner_ccsds_counts counts{};
    tanner_outcome outcome;

    reception(const tanner_code *code, const support::soft &llrs, bool qpsk = false,
              size_t piece = 5000, const char *randomizer = "auto",
              const settings &options = {{"scale", "1"}})
    {
        const auto decoder = make_ccsds_decoder(code, qpsk, randomizer, options);
        auto keep = [&](const tanner_ccsds_frame *frame) {
            all.push_back(*frame);
            if (frame->ok)
                good.emplace_back(frame->bytes, frame->bytes + frame->count);
        };
        for (size_t done = 0; done < llrs.size(); done += piece)
            tanner_ccsds_decoder_push(decoder.get(), &llrs[done],
                                      std::min(piece, llrs.size() - done), sink<decltype(keep)>,
                                      &keep);
        outcome = tanner_ccsds_decoder_finish(decoder.get(), sink<decltype(keep)>, &keep, nullptr);
        counts = *tanner_ccsds_decoder_counts(decoder.get());
    }
};

void turn(support::soft &llrs, size_t from, unsigned quarter_turns, bool swaps)
{
    for (size_t i = from; i + 1 < llrs.size(); i += 2) {
        for (unsigned done = 0; done < quarter_turns; done++)
            llrs[i] = -std::exchange(llrs[i + 1], llrs[i]);
        if (swaps)
            std::swap(llrs[i], llrs[i + 1]);
    }
}

constexpr const char *ar4ja = "ccsds-ar4ja-1024-1/2";

} // namespace

TEST(the_randomizers_begin_as_the_standard_prints_them)
{
    const auto start = [](const char *name) {
        const octets sent = packed(framed(support::bits(40), 40, name));
        return octets(sent.begin() + 8, sent.end());
    };
    CPPUNIT_ASSERT(start("ccsds-255") == octets({0xFF, 0x48, 0x0E, 0xC0, 0x9A}));
    CPPUNIT_ASSERT(start("ccsds-131071") == octets({0x1C, 0x71, 0xB9, 0x1B, 0xA9}));
    CPPUNIT_ASSERT(start("none") == octets(5));
    support::assert_refused([&] { start("long"); }, {"long", "ccsds-131071"});
}

TEST(the_randomizer_is_found_from_the_first_frame)
{
    for (const char *name : {ar4ja, "ccsds-c2-8160", "ccsds-ar4ja-4096-4/5"}) {
        for (size_t i = 0; const char *randomizer = tanner_randomizer_name(i); i++) {
            const downlink link(name, 3, 4.5, randomizer);
            const reception got(link.code.get(), link.llrs);
            CPPUNIT_ASSERT(got.good == link.frames && got.all.size() == 3 && got.counts.slips == 0);
            CPPUNIT_ASSERT_EQUAL(std::string(randomizer), std::string(got.counts.randomizer));
            const reception told(link.code.get(), link.llrs, false, 5000, "ccsds-255");
            CPPUNIT_ASSERT_EQUAL(uint64_t{i == 0 ? 0U : 3U}, told.counts.failed_frames);
        }
    }
}

TEST(qpsk_is_read_in_every_orientation_and_from_either_axis)
{
    for (unsigned way = 0; way < 16; way++) {
        downlink link(way % 3 ? ar4ja : "ccsds-c2-8160", 3, 4.5);
        const support::soft before = link.noise(300 + way / 8);
        link.llrs.insert(link.llrs.begin(), before.begin(), before.end());
        link.llrs.resize(link.llrs.size() + way / 8, 1);
        turn(link.llrs, 0, way % 4, way & 4);
        const reception got(link.code.get(), link.llrs, true, 1 + 37 * way);
        CPPUNIT_ASSERT(got.good == link.frames && got.all.size() == 3);
        CPPUNIT_ASSERT_EQUAL(uint64_t{before.size() + (way % 3 ? 64 : 32)}, got.all[0].position);
        CPPUNIT_ASSERT(way & 4 ? got.all[0].mirrored : got.all[0].quarter_turns == way % 4);
    }
}

TEST(a_slip_costs_only_the_frame_that_it_falls_in)
{
    for (const char *randomizer : {"ccsds-255", "none"}) {
        for (const ptrdiff_t lost : {0, 1, 2, 700, -1, -2, -700}) {
            downlink link(ar4ja, 6, 3, randomizer);
            const auto middle = link.llrs.begin() + 2 * link.period + 1000;
            if (lost == 0)
                turn(link.llrs, middle - link.llrs.begin(), 1, false);
            else if (lost > 0)
                link.llrs.erase(middle, middle + lost);
            else
                link.llrs.insert(middle, -lost, 1);
            link.llrs.push_back(0);
            reception got(link.code.get(), link.llrs, true);
            CPPUNIT_ASSERT(got.all.size() == 6 && got.counts.slips == 1);
            link.frames.erase(link.frames.begin() + 2);
            if (got.all[2].ok)
                got.good.erase(got.good.begin() + 2);
            CPPUNIT_ASSERT(got.good == link.frames);
        }
    }
}

TEST(frames_need_no_marker_of_their_own)
{
    downlink link(ar4ja, 12, 2.5, "ccsds-131071");
    for (ptrdiff_t frame = 0; frame < 12; frame++)
        if (frame != 3)
            std::fill_n(link.llrs.begin() + frame * link.period, 64, 0);
    std::fill_n(link.llrs.begin() + 6 * link.period, 2 * link.period, 0);
    link.llrs.erase(link.llrs.begin(), link.llrs.begin() + 64);
    link.frames.erase(link.frames.begin() + 6, link.frames.begin() + 8);
    const reception got(link.code.get(), link.llrs);
    CPPUNIT_ASSERT(got.good == link.frames && got.counts.failed_frames == 2);
}

TEST(the_alignment_holds_where_most_frames_fail)
{
    const std::map<std::string, double> levels = {{ar4ja, 0.6}, {"ccsds-c2-8160", 3.3}};
    for (const auto &[name, ebn0_db] : levels) {
        const downlink link(name.c_str(), 40, ebn0_db);
        const reception got(link.code.get(), link.llrs, true);
        CPPUNIT_ASSERT(got.all.size() == 40 && got.counts.slips == 0);
        CPPUNIT_ASSERT(got.counts.failed_frames > 20 && !got.good.empty());
        for (size_t i = 0, good = 0; i < 40; i++)
            CPPUNIT_ASSERT(!got.all[i].ok || got.good[good++] == link.frames[i]);
    }
}

TEST(noise_silence_and_a_carrier_around_a_pass_give_no_frames)
{
    for (const float level : {0.0F, -4.0F, NAN, 1.0F}) {
        downlink link(ar4ja, 3, 3, "none");
        const auto around = level == 1 ? link.noise(100000) : support::soft(20000, level);
        link.llrs.insert(link.llrs.begin(), around.begin(), around.end());
        link.llrs.insert(link.llrs.end(), around.begin(), around.end());
        const reception got(link.code.get(), link.llrs, true);
        CPPUNIT_ASSERT(got.good == link.frames && got.all.size() == 3);
    }
}

TEST(a_cut_frame_is_told_of_and_the_wrong_code_shows_in_the_spacing)
{
    downlink link(ar4ja, 6, 5);
    link.llrs.resize(link.llrs.size() - 100);
    for (float &value : link.llrs)
        value *= 1e-3F;
    const reception got(link.code.get(), link.llrs, false, 5000, "auto", {{"scale", "auto"}});
    CPPUNIT_ASSERT(got.good == link.frames && got.outcome == TANNER_WARNING);
    for (const char *name : {"ccsds-ar4ja-1024-4/5", "ccsds-ar4ja-4096-4/5"})
        CPPUNIT_ASSERT_EQUAL(uint64_t{2112},
                             reception(open_code(name).get(), link.llrs).counts.failed_spacing);
}

TEST(a_cltu_is_a_start_sequence_randomized_words_and_a_tail)
{
    const auto code = open_code("ccsds-tc-128");
    const support::bits zeros(64), start = marker_bits("0x034776C7272895B0");
    const support::bits sequence = marker_bits("0xFF399E5A68E906F56C892FA1315E08C0");
    const support::bits tail = marker_bits("0x55555556AAAAAAAA5555555555555555");
    support::bits second = support::encode(code.get(), marker_bits("0x0055555555555555"));
    for (size_t i = 0; i < second.size(); i++)
        second[i] ^= sequence[i];
    support::bits expected;
    for (const support::bits &part : {start, sequence, second, tail})
        expected.insert(expected.end(), part.begin(), part.end());
    CPPUNIT_ASSERT(encode_cltu(code.get(), zeros.data(), 9, "ccsds") == expected);

    const auto refused = [&](const char *name, size_t count, const char *tail_name,
                             const char *word) {
        support::assert_refused(
            [&] { encode_cltu(open_code(name).get(), zeros.data(), count, tail_name); }, {word});
    };
    refused(ar4ja, 9, "none", "ccsds-tc-128");
    refused("ccsds-tc-512", 9, "ccsds", "only for");
    refused("ccsds-tc-128", 9, "yes", "'yes'");
    refused("ccsds-tc-128", 0, "none", "1 to 4096");
}

TEST(cltus_come_back_with_or_without_tails_and_idle_bits)
{
    std::mt19937 random(1);
    for (const char *name : {"ccsds-tc-128", "ccsds-tc-256", "ccsds-tc-512"}) {
        const auto code = open_code(name);
        const size_t word = tanner_code_k(code.get()) / 8;
        std::vector<octets> commands;
        support::bits sent;
        for (size_t i = 0; i < 30; i++) {
            const size_t count = i == 0 ? TANNER_MAX_CLTU_BYTES : 1 + random() % 100;
            octets command = packed(support::random_bits(8 * count, random));
            const auto cltu = encode_cltu(code.get(), command.data(), count,
                                          word == 8 && i % 3 == 0 ? "ccsds" : "none");
            sent.insert(sent.end(), cltu.begin(), cltu.end());
            for (size_t idle = i % 2 ? 0 : random() % 300; idle > 0; idle--)
                sent.push_back(idle % 2);
            command.resize((count + word - 1) / word * word, 0x55);
            commands.push_back(command);
        }
        support::soft llrs = support::noisy(sent, 6.5, 0.5, random);
        for (float &value : llrs)
            value = -value;
        const reception got(code.get(), llrs, false, 333);
        CPPUNIT_ASSERT(got.good == commands && got.all.size() == commands.size());
    }
}
