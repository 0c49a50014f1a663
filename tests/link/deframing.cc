// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

#include "cxx/modem.h"

#include <cmath>
#include <utility>

namespace
{

using namespace tanner_cxx;
using support::bits;
using support::soft;

constexpr size_t length = 1000, period = 1064;

struct piece {
    soft values;
    uint64_t position;
    bool is_start, locked;
    bool operator==(const piece &other) const
    {
        return values == other.values && position == other.position && locked == other.locked;
    }
};

std::vector<piece> deframe(const deframer_ptr &deframer, const soft &values, size_t cut = 1 << 30,
                           tanner_outcome outcome = TANNER_DONE)
{
    std::vector<piece> all;
    auto keep = [&](const tanner_found *found) {
        all.push_back({soft(found->soft, found->soft + found->count), found->position,
                       found->is_start, found->locked});
    };
    for (size_t i = 0; i < values.size(); i += cut)
        tanner_deframer_push(deframer.get(), &values[i], std::min(cut, values.size() - i),
                             sink<decltype(keep)>, &keep);
    CPPUNIT_ASSERT_EQUAL(
        outcome, tanner_deframer_finish(deframer.get(), sink<decltype(keep)>, &keep, nullptr));
    return all;
}

struct transmission {
    std::vector<bits> frames;
    bits sent;

    transmission(size_t count, const std::string &marker, bool randomized, std::mt19937 &random)
    {
        const bits mark = marker_bits(marker);
        while (frames.size() < count) {
            bits frame = frames.emplace_back(support::random_bits(length, random));
            if (randomized)
                tanner_randomize(frame.data(), length, 0);
            sent.insert(sent.end(), mark.begin(), mark.end());
            sent.insert(sent.end(), frame.begin(), frame.end());
        }
    }

    size_t errors_in(const piece &found, size_t frame) const
    {
        size_t errors = 0;
        for (size_t i = 0; i < length; i++)
            errors += (found.values[i] > 0) != (frames[frame][i] == 1);
        return errors;
    }
};

void turn_by_right_angle(soft &values, size_t from)
{
    for (size_t i = from; i + 1 < values.size(); i += 2)
        values[i] = -std::exchange(values[i + 1], values[i]);
}

} // namespace

TEST(the_randomiser_and_the_markers_are_the_standards)
{
    bits sequence(600), later(300);
    tanner_randomize(sequence.data(), 600, 0);
    tanner_randomize(later.data(), 300, 300);
    CPPUNIT_ASSERT(bits(sequence.begin(), sequence.begin() + 40) == marker_bits("0xFF480ec09a"));
    CPPUNIT_ASSERT(bits(sequence.begin() + 300, sequence.end()) == later);
    CPPUNIT_ASSERT(marker_bits("CCSDS-C2") == marker_bits("00011010110011111111110000011101"));
    support::assert_refused([] { marker_bits("1ACFFC1D"); }, {"behind 0x"});
    support::assert_refused([] { marker_bits("0x1F"); }, {"8 bits", "16"});
    support::assert_refused([] { make_deframer("packet", 7, TANNER_DEFRAME_QPSK); }, {"even"});
    support::assert_refused([] { make_deframer("packet", 8, 0, 2); }, {"threshold"});
}

TEST(a_framer_marks_fills_and_leads_each_burst_however_its_input_is_cut)
{
    std::mt19937 random(7);
    const bits message = support::random_bits(12000, random), marker = marker_bits("ccsds-c2");
    for (const size_t frame : {0, 1, 1000, 5000}) {
        // Bit 6500 is realigned. Without a length, no marker stands before bit 0.
        bits wanted(5000), sent;
        std::vector<uint64_t> indices;
        tanner_randomize(wanted.data(), 5000, 0);
        for (size_t i = 0, end; i < message.size(); i = end) {
            end = std::min<size_t>(frame ? i + frame : SIZE_MAX, i < 6500 ? 6500 : 12000);
            indices.push_back(wanted.size());
            if (frame > 0 || i > 0)
                wanted.insert(wanted.end(), marker.begin(), marker.end());
            for (size_t j = 1; j < end - i; j++)
                indices.push_back(wanted.size() + j);
            bits body(&message[i], message.data() + end);
            body.resize(std::max(frame, body.size()));
            tanner_randomize(body.data(), frame, 0);
            wanted.insert(wanted.end(), body.begin(), body.end());
        }
        wanted.insert(wanted.end(), 8, 1);

        const framer_ptr framer(
            checked(tanner_framer_create, "ccsds-c2", frame, frame > 0, 5000, 8));
        auto keep = [&](const uint8_t *out, size_t count) {
            sent.insert(sent.end(), out, out + count);
        };
        tanner_bit_sink *const to = sink<decltype(keep)>;
        const tanner_outcome outcome = frame > 1 ? TANNER_WARNING : TANNER_DONE;
        for (const size_t cut : {1, 777, 6500}) {
            for (size_t i = 0, end; i < message.size(); i = end) {
                if (i == 6500)
                    CPPUNIT_ASSERT_EQUAL(outcome,
                                         tanner_framer_realign(framer.get(), to, &keep, nullptr));
                end = std::min<size_t>(i + cut, i < 6500 ? 6500 : 12000);
                for (size_t j = i; j < end; j++)
                    CPPUNIT_ASSERT_EQUAL(indices[j], tanner_framer_output_index(framer.get(), j));
                tanner_framer_push(framer.get(), &message[i], end - i, to, &keep);
            }
            for (const tanner_outcome expected : {outcome, TANNER_DONE})
                CPPUNIT_ASSERT_EQUAL(expected,
                                     tanner_framer_finish(framer.get(), to, &keep, nullptr));
            CPPUNIT_ASSERT(std::exchange(sent, {}) == wanted);
        }
    }
    support::assert_refused([] { checked(tanner_framer_create, "packet", 0, true, 0, 0); },
                            {"fixed length"});
    support::assert_refused([] { checked(tanner_framer_create, "packet", 8, true, 0, SIZE_MAX); },
                            {"lead_out", "16000000"});
}

TEST(frames_are_found_below_the_codes_thresholds_at_any_magnitude_and_sign)
{
    std::mt19937 random(1);
    for (const auto &[marker, esn0_db] : {std::pair{"ccsds-ar4ja", -2.2}, {"ccsds-c2", 2.5}}) {
        const transmission link(500, marker, true, random);
        const auto deframer = make_deframer(marker, length, TANNER_DEFRAME_RANDOMIZED);
        for (const float gain : {1e-6F, -1e6F}) {
            soft values = support::noisy(support::random_bits(777, random), esn0_db, 1, random);
            for (const float value : support::noisy(link.sent, esn0_db, 1, random))
                values.push_back(value);
            for (float &value : values)
                value *= gain;
            const auto found = deframe(deframer, values);
            CPPUNIT_ASSERT_EQUAL(size_t{500}, found.size());
            for (size_t i = 0; i < found.size(); i++)
                CPPUNIT_ASSERT(link.errors_in(found[i], i) < 200 && found[i].locked == (i > 0));
            CPPUNIT_ASSERT(deframe(deframer, values, 997) == found);
        }
    }
}

TEST(a_slip_or_a_flip_costs_one_frame_and_a_corrupted_marker_none)
{
    std::mt19937 random(2);
    const transmission link(12, "ccsds-ar4ja", false, random);
    for (const int slip : {-500, -1, 1, 500}) {
        soft values = support::noisy(link.sent, 3, 1, random);
        std::fill_n(&values[9 * period], 64, NAN);
        for (size_t i = 6 * period + 500; i < values.size(); i++)
            values[i] = -values[i];
        const auto offset = values.begin() + 2 * period + 300;
        if (slip < 0)
            values.erase(offset, offset - slip);
        else
            values.insert(offset, slip, 0.5F);
        const auto deframer = make_deframer("ccsds-ar4ja", length, 0);
        const auto found = deframe(deframer, values);
        CPPUNIT_ASSERT_EQUAL(size_t{12}, found.size());
        for (size_t i = 0; i < 12; i++)
            CPPUNIT_ASSERT_EQUAL(i != 2 && i != 6, link.errors_in(found[i], i) < 60);
        support::for_each_isa([&](const std::string &) {
            CPPUNIT_ASSERT(deframe(make_deframer("ccsds-ar4ja", length, 0), values, 1) == found);
        });
    }
}

TEST(qpsk_is_turned_back_from_every_right_angle)
{
    std::mt19937 random(3);
    const transmission link(4, "packet", false, random);
    soft values = support::clean(link.sent, 2);
    for (size_t frame = 1; frame < 4; frame++)
        turn_by_right_angle(values, frame * (length + 128));
    for (const size_t frame_length : {length, size_t{0}}) {
        size_t frame = 0;
        for (const piece &found :
             deframe(make_deframer("packet", frame_length, TANNER_DEFRAME_QPSK), values, 9999))
            if (found.is_start && found.values.size() >= length)
                CPPUNIT_ASSERT_EQUAL(size_t{0}, link.errors_in(found, frame++));
        CPPUNIT_ASSERT(frame >= 3);
    }
}

TEST(without_a_length_every_value_passes_and_starts_are_marked)
{
    std::mt19937 random(4);
    const transmission link(20, "packet", false, random);
    soft values = support::noisy(link.sent, -1, 1, random);
    for (float &value : values)
        value = -value;
    for (const size_t cut : {1, 128, 100000}) {
        soft out;
        std::vector<uint64_t> starts;
        for (const piece &found : deframe(make_deframer("packet", 0, 0), values, cut)) {
            if (found.is_start)
                starts.push_back(out.size());
            out.insert(out.end(), found.values.begin(), found.values.end());
        }
        CPPUNIT_ASSERT(out.size() == values.size() && starts.size() == 20);
        for (size_t i = 0; i < 20; i++)
            CPPUNIT_ASSERT_EQUAL(uint64_t{128} + i * (length + 128), starts[i]);
        for (size_t i = 128; i < out.size(); i++)
            CPPUNIT_ASSERT_EQUAL(-values[i], out[i]);
    }
}

TEST(noise_and_idle_bits_seldom_pass_for_a_marker)
{
    std::mt19937 random(5);
    bits idle(2000);
    tanner_randomize(idle.data(), idle.size(), 0);
    const soft data = support::clean(support::random_bits(2000000, random), 1);
    for (const char *marker : {"ccsds-ar4ja", "ccsds-c2", "packet"}) {
        const auto deframer = make_deframer(marker, 1, 0);
        CPPUNIT_ASSERT(deframe(deframer, data).size() < 50);
        for (const soft &dull : {support::clean(idle, 1), soft(999), soft(999, INFINITY)})
            CPPUNIT_ASSERT(deframe(deframer, dull).empty());
    }
}

TEST(a_cut_frame_is_filled_with_erasures)
{
    std::mt19937 random(6);
    soft values = support::clean(transmission(2, "ccsds-c2", false, random).sent, 1);
    values.resize(values.size() - 10);
    const auto found = deframe(make_deframer("ccsds-c2", length, 0), values, 50, TANNER_WARNING);
    CPPUNIT_ASSERT(found.size() == 2 && found[1].values[989] != 0 && found[1].values[990] == 0);
}
