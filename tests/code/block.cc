// SPDX-License-Identifier: GPL-3.0-or-later
// Rank, information columns and encoding of any matrix, against dense elimination.
#include "code/matrices.h"

#include <algorithm>
#include <numeric>

using namespace matrices;

// The columns that depend on those to their right.
static columns dependent_columns(std::vector<bits> rows)
{
    columns found;
    for (uint32_t column = rows[0].size(); column-- > 0;) {
        const auto at = std::find_if(rows.begin(), rows.end(), [&](auto &r) { return r[column]; });
        if (at == rows.end()) {
            found.insert(found.begin(), column);
            continue;
        }
        const bits pivot = *at;
        for (bits &row : rows)
            if (row[column])
                std::transform(row.begin(), row.end(), pivot.begin(), row.begin(),
                               std::bit_xor<>());
    }
    return found;
}

static code_ptr assert_like_dense(const std::vector<bits> &rows, std::mt19937 &random)
{
    const columns expected = dependent_columns(rows);
    if (expected.empty()) {
        assert_refused([&] { from_rows(rows); }, {"leave none", "transposing"});
        return nullptr;
    }
    code_ptr code = from_rows(rows);
    CPPUNIT_ASSERT(expected == info_columns(code.get()));
    CPPUNIT_ASSERT_EQUAL(rows[0].size() - expected.size(), tanner_code_rank(code.get()));
    assert_encodes_random(code.get(), 1 + random() % 70, random);
    return code;
}

TEST(the_message_takes_the_first_columns_that_can_hold_it)
{
    std::mt19937 random(3);
    // Sparse ones have empty rows and columns and nodes of degree 1; tall ones redundant checks.
    for (int i = 0; i < 400; i++) {
        const size_t rows = 1 + random() % 70, width = 2 + random() % 90;
        assert_like_dense(random_rows(rows, width, i % 2 ? 0.04 : 0.3, random), random);
    }
    assert_like_dense(random_rows(300, 420, 0.5, random), random);
    assert_like_dense(random_rows(500, 700, 0.004, random), random);
}

TEST(any_matrix_of_circulants_is_recognised_and_encoded)
{
    std::mt19937 random(4);
    for (int i = 0; i < 150; i++) {
        const size_t z = 3 + random() % 70, rows = 1 + random() % 4,
                     width = rows + 1 + random() % 3;
        std::vector<bits> matrix(rows * z, bits(width * z));
        for (size_t block = 0; block < rows * width; block++) {
            for (size_t terms = block ? random() % 4 : 1; terms > 0; terms--) {
                const size_t shift = random() % z;
                for (size_t r = 0; r < z; r++)
                    matrix[block / width * z + r][block % width * z + (r + shift) % z] = 1;
            }
        }
        const code_ptr code = assert_like_dense(matrix, random);
        CPPUNIT_ASSERT(tanner_code_circulant(code.get()) >= z);

        matrix.back()[0] ^= 1;
        CPPUNIT_ASSERT(tanner_code_circulant(assert_like_dense(matrix, random).get()) < z);
    }
}

TEST(a_long_regular_matrix_encodes)
{
    const size_t width = 20000;
    std::mt19937 random(5);
    columns row, column, order(width);
    std::iota(order.begin(), order.end(), 0);
    for (uint32_t layer = 0; layer < 3; layer++) {
        std::shuffle(order.begin(), order.end(), random);
        for (uint32_t i = 0; i < width; i++) {
            row.push_back(layer * (width / 6 + 1) + i / 6);
            column.push_back(order[i]);
        }
    }
    const size_t rows = row.back() + 1;
    const code_ptr code(
        checked(tanner_code_from_ones, rows, width, row.data(), column.data(), row.size()));
    // The rows of each layer add up to all ones.
    CPPUNIT_ASSERT_EQUAL(rows - 2, tanner_code_rank(code.get()));
    assert_encodes_random(code.get(), 65, random);
}

static code_ptr with_info(const code_ptr &code, const columns &info)
{
    return code_ptr(checked(tanner_code_with_info, code.get(), info.data(), info.size()));
}

TEST(users_may_name_the_information_columns)
{
    std::mt19937 random(6);
    const code_ptr hamming =
        from_rows({{1, 1, 0, 1, 1, 0, 0}, {1, 0, 1, 1, 0, 1, 0}, {0, 1, 1, 1, 0, 0, 1}});
    const code_ptr moved = with_info(hamming, {6, 2, 4, 5});
    CPPUNIT_ASSERT(columns({2, 4, 5, 6}) == info_columns(moved.get()));
    assert_encodes_random(moved.get(), 40, random);

    assert_refused([&] { with_info(hamming, {0, 1, 3, 4}); }, {"column 4 cannot", "is 0-3"});
    assert_refused([&] { with_info(hamming, {0, 1, 2}); }, {"3 information", "need 4"});
    assert_refused([&] { with_info(hamming, {}); }, {"0 information", "need 4"});
    assert_refused([&] { with_info(hamming, {0, 1, 2, 7}); }, {"column 7", "0 to 6"});
    assert_refused([&] { with_info(hamming, {0, 1, 2, UINT32_MAX}); }, {"0 to 6"});
    assert_refused([&] { with_info(hamming, {0, 1, 2, 2}); }, {"column 2", "twice"});
}

TEST(standard_codes_take_other_information_columns)
{
    std::mt19937 random(7);
    for (const char *name : {"dvbs2-short-8/9", "nr-bg2-z20", "ccsds-c2"}) {
        const code_ptr code = open_code(name);
        columns info = info_columns(code.get());
        const bits message = support::random_bits(info.size(), random);
        CPPUNIT_ASSERT(encode(code.get(), message) == encode(with_info(code, info).get(), message));
        if (tanner_code_rank(code.get()) < tanner_code_checks(code.get()))
            continue;

        // The last message bit can change places with any parity bit that depends on it.
        bits last(info.size());
        last.back() = 1;
        const bits sent = encode(code.get(), last);
        const size_t one = sent.rend() - std::find(sent.rbegin(), sent.rend(), 1) - 1;
        info.back() = tanner_code_sent_columns(code.get())[one];
        const code_ptr other = with_info(code, info);
        CPPUNIT_ASSERT_EQUAL(tanner_code_n(code.get()), tanner_code_n(other.get()));
        assert_encodes_random(other.get(), 3, random);
    }
}

TEST(bad_lists_of_ones_are_refused)
{
    const auto make = [](size_t rows, size_t width, const columns &row, const columns &column) {
        code_ptr(
            checked(tanner_code_from_ones, rows, width, row.data(), column.data(), row.size()));
    };
    assert_refused([&] { make(0, 4, {}, {}); }, {"0 rows", "1 to 4000000"});
    assert_refused([&] { make(2, size_t(1) << 31, {0}, {0}); }, {"2147483648 columns"});
    assert_refused([&] { make(2, 4, {}, {}); }, {"all zeros"});
    assert_refused([&] { make(2, 4, {0, 2}, {0, 1}); }, {"row 2", "rows 0 to 1"});
    assert_refused([&] { make(2, 4, {1, 0, 1}, {3, 0, 3}); }, {"twice", "row 1, column 3"});
    assert_refused([&] { from_rows({bits(65536, 1)}); }, {"65536 ones", "65535"});
}
