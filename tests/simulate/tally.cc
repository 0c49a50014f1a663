// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

extern "C" {
#include "kernels/kernels.h"
#include "simulate/tally.h"
}

#include <vector>

namespace
{

constexpr size_t frame = 100, skipped = 3, frames = 1000;

// Counts a message with errors at the given offsets after the skipped frames, in pieces of `piece`.
tanner_counts count(const std::vector<long> &errors, bool is_stream, size_t piece, bool ok = false)
{
    const auto tally = std::make_unique<tanner_tally>();
    tally->kernels = tanner_noise(tanner_cxx::checked(tanner_kernels_select));
    tally->frame_bits = frame;
    tally->is_stream = is_stream;
    tanner_random messages{5, 0, 0, 0};
    tanner_tally_start(tally.get(), messages, skipped, frames);

    std::vector<uint8_t> bits(size_t{7} * TANNER_BIT_DRAW);
    for (size_t i = 0; i < bits.size(); i += TANNER_BIT_DRAW)
        tally->kernels->bits(&messages, &bits[i]);
    for (const long index : errors)
        bits.at(skipped * frame + index) ^= 1;
    for (size_t i = 0; i < bits.size(); i += piece)
        tanner_tally_add(tally.get(), &bits[i], std::min(piece, bits.size() - i), ok, 2);
    return *tanner_tally_finish(tally.get());
}

} // namespace

TEST(only_the_chosen_frames_count_however_they_are_cut)
{
    for (const size_t piece : {1, 37, 100, 20000}) {
        const tanner_counts counts =
            count({-1, 0, 99, 100, 16083, 16084, 99999, 100000}, false, piece);
        CPPUNIT_ASSERT_EQUAL(uint64_t{frames}, counts.frames);
        CPPUNIT_ASSERT_EQUAL(uint64_t{frames * frame}, counts.bits);
        CPPUNIT_ASSERT_EQUAL(uint64_t{6}, counts.bit_errors);
        CPPUNIT_ASSERT_EQUAL(uint64_t{4}, counts.frame_errors);
        CPPUNIT_ASSERT_EQUAL(uint64_t{4}, counts.bursts);
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, counts.undetected);
        CPPUNIT_ASSERT_EQUAL(4.0, counts.burst_frames_squared);
        CPPUNIT_ASSERT_EQUAL(4.0 + 1 + 4 + 1, counts.burst_bits_squared);
        CPPUNIT_ASSERT_EQUAL(2.0 * frames, counts.iterations);
    }
}

TEST(a_wrong_frame_called_good_is_undetected_once)
{
    CPPUNIT_ASSERT_EQUAL(uint64_t{2}, count({5, 95, 150}, true, 37, true).undetected);
}

TEST(a_gap_ends_a_burst_of_a_stream)
{
    constexpr long gap = TANNER_BURST_GAP * frame;
    const tanner_counts counts = count({0, 1, gap, 2 * gap + frame}, true, 64);
    CPPUNIT_ASSERT_EQUAL(uint64_t{3}, counts.frame_errors);
    CPPUNIT_ASSERT_EQUAL(uint64_t{2}, counts.bursts);
    CPPUNIT_ASSERT_EQUAL(4.0 + 1, counts.burst_frames_squared);
    CPPUNIT_ASSERT_EQUAL(9.0 + 1, counts.burst_bits_squared);
}

TEST(a_stream_that_never_recovers_still_counts_bursts)
{
    std::vector<long> errors(frames);
    for (size_t i = 0; i < frames; i++)
        errors[i] = static_cast<long>(i * frame);
    CPPUNIT_ASSERT_EQUAL(uint64_t{frames / TANNER_LONGEST_BURST + 1},
                         count(errors, true, 64).bursts);
}
