// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <numeric>

using namespace matrices;

TEST(an_order_comes_back_from_its_file_with_nested_rates)
{
    const auto code = open_code("wifi-648-1/2");
    std::vector<uint32_t> positions(648);
    std::iota(positions.begin(), positions.end(), 0);
    std::shuffle(positions.begin(), positions.end(), std::mt19937(1));
    const scratch folder;
    const std::string path = folder / "order";
    const puncture_order_ptr made(
        checked(tanner_puncture_order_create, code.get(), 648, positions.data(), 288));
    checked(tanner_puncture_order_save, made.get(), path.c_str());

    const auto order = open_puncture_order(code.get(), path);
    CPPUNIT_ASSERT_EQUAL(size_t{288}, count_for(order.get(), std::nullopt));
    for (const auto &[rate, sent] :
         {std::pair{"1/2", 648}, {"0.6", 540}, {"3/4", 432}, {"0.83", 390}, {"9/10", 360}}) {
        const std::string mask = mask_of(order.get(), count_for(order.get(), rate));
        for (int i = 0; i < 648; i++)
            CPPUNIT_ASSERT_EQUAL(i < 648 - sent ? '0' : '1', mask[positions[i]]);
    }
    assert_refused([&] { count_for(order.get(), "0.95"); }, {"from 0.5 to 0.9"});
    for (const char *rate : {"", "3/", "3/0", "4/3", "-1/-2", "nan"})
        assert_refused([&] { count_for(order.get(), rate); }, {"such as 3/4"});
    assert_refused([&] { open_puncture_order(open_code("wifi-648-2/3").get(), path); },
                   {":2:", "another code"});
}

TEST(bad_pattern_files_are_refused_with_their_line)
{
    const auto code = open_code("cc-203-1/2");
    const scratch folder;
    const std::string path = folder / "order";
    const auto read = [&](const std::string &text) {
        std::ofstream(path) << text;
        return open_puncture_order(code.get(), path);
    };
    const auto loose = read("\xEF\xBB\xBF# mine\r\nTanner-Pattern 1\r\nlength: 12\r\npositions: "
                            "2\r\n7, 0 # two\r\nend");
    CPPUNIT_ASSERT_EQUAL(std::string("011111101111"), mask_of(loose.get(), 2));

    const std::string head = "tanner-pattern 1\nlength 12\n";
    for (const auto &bad : std::initializer_list<std::pair<std::string, std::string>>{
             {"", "no pattern file"},
             {"tanner-pattern 2\n", "version 2"},
             {"tanner-pattern 1\nlength 7\n", ":2: a pattern of length 7"},
             {head + "positions 2\n3 3\nend", ":4: position 3 is listed twice"},
             {head + "positions 1\n12\nend", "use 0 to 11"},
             {head + "positions 2\n3 1", "cut short"},
             {head + "positions 7\n0 1 2 3 4 5 6\nend", "at most 6"},
             {head + "positions 0\nend\n5", ":5: '5' follows"}})
        assert_refused([&] { read(bad.first); }, {bad.second});
}
