// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

#include <algorithm>
#include <map>
#include <set>

using namespace matrices;
using shortest = std::pair<size_t, uint64_t>;

static shortest cycles_of(const code_ptr &code)
{
    shortest found;
    checked(tanner_code_girth, code.get(), &found.first, &found.second);
    return found;
}

// Counts the closed walks of `length` edges that never turn straight back and whose delays cancel.
static uint64_t closed_walks(const tanner_code *code, size_t length)
{
    const auto edges = ones(code);
    uint64_t walks = 0;
    for (size_t first = 0; first < edges.size(); first++) {
        std::map<std::pair<size_t, int64_t>, uint64_t> ends = {{{first, 0}, 1}};
        for (size_t step = 0; step < length; step++) {
            decltype(ends) next;
            const size_t shared = step % 2; // A row and a column by turns.
            for (const auto &[end, count] : ends)
                for (size_t e = 0; e < edges.size(); e++)
                    if (e != end.first && edges[e][shared] == edges[end.first][shared])
                        next[{e, end.second + (shared ? 1 : -1) * int64_t{edges[e][2]}}] += count;
            ends = next;
        }
        walks += ends[{first, 0}];
    }
    return walks;
}

// Its ones are in the matrix, share a column and a row by turns, and are different edges of the
// endless graph that lead back to the first.
static void assert_shows_a_cycle(const code_ptr &code)
{
    std::vector<tanner_one> cycle(100);
    shortest found;
    checked(tanner_code_shortest_cycle, code.get(), &found.first, &found.second, cycle.data(),
            cycle.size());
    const auto all = ones(code.get());
    std::set<std::array<int64_t, 4>> edges;
    int64_t time = 0; // Of the check.
    for (size_t i = 0; i < found.first; i++) {
        const tanner_one here = cycle[i], next = cycle[(i + 1) % found.first];
        CPPUNIT_ASSERT(std::binary_search(all.begin(), all.end(),
                                          std::array{here.row, here.column, here.delay}));
        CPPUNIT_ASSERT(i % 2 ? here.row == next.row : here.column == next.column);
        edges.insert({here.row, here.column, here.delay, time});
        time += i % 2 ? 0 : int64_t(next.delay) - int64_t(here.delay);
    }
    CPPUNIT_ASSERT(time == 0 && edges.size() == found.first);
}

// The shortest such walks are cycles, each found once from each of its edges.
static void assert_like_walks(const code_ptr &code)
{
    const shortest found = cycles_of(code);
    assert_shows_a_cycle(code);
    for (size_t length = 4; length <= (found.first ? found.first : 20); length += 2)
        CPPUNIT_ASSERT_EQUAL(length == found.first ? found.second * length : 0,
                             closed_walks(code.get(), length));
}

TEST(cycle_counts_equal_those_of_walks)
{
    std::mt19937 random(17);
    for (int i = 0; i < 100; i++) {
        assert_like_walks(from_rows(random_rows(9, 14, i % 4 ? 0.16 : 0.4, random)));
        assert_like_walks(parse_code(random_polynomials(2, 3, 1 + i % 20, random), "random"));
    }
    assert_like_walks(open_code("cc-203-1/2"));
    assert_shows_a_cycle(open_code("cc-periodic-1025"));
}

TEST(girths_are_the_published_ones)
{
    CPPUNIT_ASSERT_EQUAL(size_t(8), cycles_of(open_code("cc-203-1/2")).first);
    CPPUNIT_ASSERT_EQUAL(size_t(12), cycles_of(open_code("cc-395-2/5")).first);
    CPPUNIT_ASSERT_EQUAL(size_t(6), cycles_of(open_code("wimax-576-5/6")).first);
    CPPUNIT_ASSERT_EQUAL(size_t(4), cycles_of(open_code("wimax-576-5/6alt")).first);
    // Tanner's (155, 64) code.
    CPPUNIT_ASSERT(shortest(8, 465) ==
                   cycles_of(parse_code("5 3 31\n1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28", "qc")));
}

TEST(one_long_cycle_and_none)
{
    CPPUNIT_ASSERT(shortest(400000, 1) == cycles_of(parse_code("2 1 200000\n0+1 0", "ring")));
    CPPUNIT_ASSERT(shortest(0, 0) == cycles_of(parse_code("1 1 0\n0 1 1", "path")));
    CPPUNIT_ASSERT(shortest(0, 0) == cycles_of(parse_code("1 1+D", "accumulator")));
}
