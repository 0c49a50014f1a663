// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

extern "C" {
#include "base/memory.h"
#include "kernels/bytes/bytes.h"
}

static support::bits random_bytes(size_t count, std::mt19937 &random)
{
    support::bits bytes(count + TANNER_SLACK);
    for (auto &byte : bytes)
        byte = random();
    return bytes;
}

TEST(split_and_interleave_transpose)
{
    support::for_each_isa([](const std::string &) {
        const tanner_byte_kernels *kernels = tanner_bytes(tanner_kernels_select(nullptr));
        std::mt19937 random(1);
        for (size_t ways = 1; ways <= 50; ways++) {
            for (const size_t count : {0, 1, 15, 16, 33, 64, 65, 200}) {
                const size_t stride = count + 3;
                const auto interleaved = random_bytes(ways * count, random);
                auto planes = random_bytes(ways * stride, random), expected = planes;
                for (size_t i = 0; i < ways * count; i++)
                    expected[i % ways * stride + i / ways] = interleaved[i];
                kernels->split(planes.data(), stride, interleaved.data(), ways, count);
                CPPUNIT_ASSERT(planes == expected);

                auto again = random_bytes(ways * count, random);
                kernels->interleave(again.data(), planes.data(), stride, ways, count);
                CPPUNIT_ASSERT(std::equal(interleaved.begin(), interleaved.end() - TANNER_SLACK,
                                          again.begin()));
            }
        }
    });
}

TEST(xor_terms_adds_shifted_copies)
{
    support::for_each_isa([](const std::string &) {
        std::mt19937 random(2);
        const auto base = random_bytes(300, random);
        const uint32_t offsets[] = {0, 7, 199};
        auto out = random_bytes(101, random);
        tanner_bytes(tanner_kernels_select(nullptr))
            ->xor_terms(out.data(), base.data(), offsets, 3, 101);
        for (size_t i = 0; i < 101; i++)
            CPPUNIT_ASSERT_EQUAL(base[i] ^ base[7 + i] ^ base[199 + i], int(out[i]));
    });
}
