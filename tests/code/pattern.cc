// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

using namespace matrices;

TEST(masks_of_any_length_work_from_any_position)
{
    std::mt19937 random(16);
    for (const size_t length : {1, 2, 3, 4, 7, 33, 64, 1023, 1024, 1025, 5000}) {
        std::string mask;
        for (size_t i = 0; i < length; i++)
            mask += random() % 3 ? '1' : '0';
        mask[random() % length] = '1';
        const auto pattern = make_pattern(mask);
        for (const size_t count : {0, 1, 9, 1024, 12345}) {
            const uint64_t start = uint64_t(random()) << 8 | random() % 256;
            const uint64_t first = tanner_pattern_index(pattern.get(), start);
            bits all(count), expected;
            support::soft received, filled(count);
            for (size_t i = 0; i < count; i++) {
                all[i] = uint8_t(random());
                CPPUNIT_ASSERT_EQUAL(first + expected.size(),
                                     tanner_pattern_index(pattern.get(), start + i));
                if (mask[(start + i) % length] == '0')
                    continue;
                CPPUNIT_ASSERT_EQUAL(
                    start + i, tanner_pattern_position(pattern.get(), first + expected.size()));
                expected.push_back(all[i]);
                received.push_back(filled[i] = float(i + 1));
            }
            bits sent(expected.size());
            support::soft soft(count, -1);
            CPPUNIT_ASSERT_EQUAL(
                sent.size(), tanner_puncture(pattern.get(), start, all.data(), count, sent.data()));
            CPPUNIT_ASSERT_EQUAL(
                sent.size(),
                tanner_depuncture(pattern.get(), start, received.data(), soft.data(), count));
            CPPUNIT_ASSERT(sent == expected && soft == filled);
        }
    }
}

TEST(received_values_reach_to_the_end_of_their_mask_period)
{
    const auto pattern = make_pattern("0101100");
    uint64_t received = 0;
    for (const uint64_t reach : {0, 3, 4, 7, 10, 11, 14})
        CPPUNIT_ASSERT_EQUAL(reach, tanner_pattern_reach(pattern.get(), received++));
}

TEST(bad_masks_are_refused)
{
    assert_refused([] { make_pattern(""); }, {"sends nothing"});
    assert_refused([] { make_pattern("000"); }, {"'000'", "needs a 1"});
    assert_refused([] { make_pattern("11 0"); }, {"index 2", "1110"});
}
