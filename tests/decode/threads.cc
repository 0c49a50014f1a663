// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"

#include <algorithm>

using namespace support;
using namespace tanner_cxx;

TEST(frames_are_the_same_on_any_number_of_threads)
{
    std::mt19937 cutter(1);
    for (const char *name : {"wifi-648-1/2", "dvbs2-short-1/2"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 3000000 / tanner_code_n(code.get()), 2, 2);
        const auto expected = decode(code.get(), link.received, {{"iterations", "8"}});
        CPPUNIT_ASSERT(expected.failures() > 0 && expected.failures() < expected.parts.size());
        for (const char *threads : {"2", "5"}) {
            const auto decoder =
                make_decoder(code.get(), {{"iterations", "8"}, {"threads", threads}});
            CPPUNIT_ASSERT(run(decoder.get(), link.received) == expected);
            CPPUNIT_ASSERT(run(decoder.get(), link.received, &cutter) == expected);
        }
    }
}

TEST(a_stream_of_any_length_comes_whole_through_its_jobs)
{
    const auto code = open_code("cc-203-1/2");
    std::mt19937 random(3);
    for (const char *ending : {"terminated", "open"}) {
        const settings ends = {{"ending", ending}, {"padding", "marked"}};
        settings options = ends;
        options.insert({{"threads", "3"}, {"window", "5"}});
        const auto decoder = make_decoder(code.get(), options);
        // The latency is the first job with its overlap.
        const size_t first = tanner_decoder_latency(decoder.get());
        std::vector<size_t> lengths = {0, 1, 12 * first};
        for (size_t length = first - 1500; length < first + 10;
             length += length % 192 < 186 ? 93 : 1)
            lengths.push_back(length);
        for (const size_t length : lengths) {
            const bits message = random_bits(length, random);
            const auto result =
                run(decoder.get(), clean(encode(code.get(), message, ends), 4), &random);
            CPPUNIT_ASSERT(result.message == message);
            CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
        }
    }
}

TEST(the_seams_of_a_stream_cost_no_errors)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 600000, 1.4, 4);
    const auto result = decode(code.get(), link.received, {{"threads", "2"}});
    CPPUNIT_ASSERT_LESSEQUAL(size_t{18}, count_errors(result.message, link.message));
    CPPUNIT_ASSERT_LESSEQUAL(size_t{2}, result.failures());
    CPPUNIT_ASSERT(result == decode(code.get(), link.received, {{"threads", "4"}}));
}

TEST(a_decoder_may_be_changed_or_dropped_while_its_threads_work)
{
    for (const char *name : {"wifi-648-1/2", "cc-203-1/2"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 1200000 / tanner_code_k(code.get()), 4, 5);
        const auto decoder = make_decoder(code.get(), {{"threads", "2"}});
        decoded all;
        const size_t half = link.received.size() / 2;
        all.push(decoder.get(), link.received.data(), half);
        all.update(decoder.get(), {{"threads", "2"}, {"iterations", "20"}, {"early_stop", "off"}});
        all.push(decoder.get(), &link.received[half], half);
        tanner_decoder_flush(decoder.get(), decoded::keep, &all);
        CPPUNIT_ASSERT_EQUAL(20U, all.parts.back().iterations);
        CPPUNIT_ASSERT(std::equal(all.message.begin(), all.message.end(), link.message.begin()));
        CPPUNIT_ASSERT_LESSEQUAL(tanner_decoder_latency(decoder.get()),
                                 link.message.size() - all.message.size());
        all.push(decoder.get(), link.received.data(), half);
    }
}

TEST(every_kind_of_frame_engine_works_on_threads)
{
    const auto code = open_code("wifi-648-1/2");
    const transmission link(code.get(), 7000, 4.5, 6);
    for (settings options :
         {settings{{"rule", "binary"}},
          {{"rule", "gallager-b"}, {"iterations", "5"}},
          {{"schedule", "shuffled"}, {"rule", "min-sum"}, {"iterations", "1"}},
          {{"rule", "offset-min-sum"}, {"offset", "1,0.5"}, {"output", "extrinsic"}}}) {
        const auto expected = decode(code.get(), link.received, options);
        options["threads"] = "2";
        const auto result = decode(code.get(), link.received, options);
        CPPUNIT_ASSERT(result == expected && result.values == expected.values);
    }
}
