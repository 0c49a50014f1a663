// SPDX-License-Identifier: GPL-3.0-or-later
// The built-in codes against the standards' fingerprints and generators.
#include "code/matrices.h"

extern "C" {
#include "code/matrix/graph.h"
}

#include <algorithm>
#include <cstring>
#include <set>

using namespace matrices;

TEST(all_standard_codes_have_their_fingerprints)
{
    const table rows = read_table(TANNER_STANDARDS "/fingerprints.tsv");
    CPPUNIT_ASSERT_EQUAL(size_t(1 + 335), rows.size());
    for (size_t i = 1; i < rows.size(); i++) {
        const auto code = open_code(rows[i][0]);
        const size_t width = tanner_code_columns(code.get());
        const std::vector<std::string> found = {
            tanner_code_name(code.get()),
            std::to_string(width),
            std::to_string(tanner_code_checks(code.get())),
            std::to_string(width - tanner_code_rank(code.get())),
            std::to_string(tanner_code_ones(code.get())),
            fingerprint(code.get())};
        CPPUNIT_ASSERT_MESSAGE(rows[i][0], found == rows[i]);
    }
}

TEST(every_built_in_code_encodes)
{
    std::mt19937 random(1);
    std::set<std::string> names;
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++) {
        names.insert(name);
        const auto code = open_code(name);
        assert_encodes_random(code.get(), tanner_code_memory(code.get()) ? 3000 : 3, random);
    }
    CPPUNIT_ASSERT_EQUAL(size_t(359), names.size());
}

TEST(standards_send_what_they_should)
{
    const struct {
        const char *name;
        size_t n, k, first_sent, z;
    } cases[] = {{"WiFi-648-1/2", 648, 324, 0, 27},
                 {"wimax-2304-2/3a", 2304, 1536, 0, 96},
                 {"nr-bg1-z384", 66 * 384, 22 * 384, 2 * 384, 384},
                 {"nr-bg2-z2", 100, 20, 4, 2},
                 {"dvbs2-short-1/2", 16200, 7200, 0, 360},
                 {"ccsds-ar4ja-1024-4/5", 1280, 1024, 0, 32},
                 {"ccsds-c2", 8176, 7154, 0, 511}};
    for (const auto &c : cases) {
        const auto code = open_code(c.name);
        CPPUNIT_ASSERT_EQUAL(c.n, tanner_code_n(code.get()));
        CPPUNIT_ASSERT_EQUAL(c.k, tanner_code_k(code.get()));
        CPPUNIT_ASSERT_EQUAL(c.z, tanner_code_circulant(code.get()));
        CPPUNIT_ASSERT_EQUAL(c.k - 1, size_t(info_columns(code.get()).back()));
        const tanner_runs *sent = tanner_code_sent_runs(code.get());
        CPPUNIT_ASSERT_EQUAL(size_t(1), sent->count);
        CPPUNIT_ASSERT_EQUAL(c.first_sent, size_t(sent->runs[0].start));
    }
}

static void assert_follows_generator(const std::string &name)
{
    const table rows = read_table(TANNER_STANDARDS "/generators.txt");
    const auto generator = std::find_if(rows.begin(), rows.end(), [&](const auto &row) {
        return row[0] == "table" && row[1] == name + "-generator";
    });
    const auto code = open_code(name);
    const size_t z = tanner_code_circulant(code.get()), k = tanner_code_k(code.get());
    std::mt19937 random(2);
    const bits message = support::random_bits(k, random);
    bits word = message;
    word.resize(tanner_code_n(code.get()));
    for (size_t i = 0; i < k; i++) {
        for (size_t p = 0; message[i] && p < word.size() - k; p++) {
            const std::string &hex = generator[long(1 + i / z)][p / z];
            const size_t bit = 4 * hex.size() - z + p % z;
            const char letter = hex[bit / 4];
            const int digit = letter <= '9' ? letter - '0' : (letter | 0x20) - 'a' + 10;
            word[k + p / z * z + (p + i) % z] ^= digit >> (3 - bit % 4) & 1;
        }
    }
    CPPUNIT_ASSERT_MESSAGE(name, word == encode(code.get(), message));
}

TEST(ccsds_encoders_equal_the_standards_generators)
{
    for (const char *name : {"ccsds-tc-128", "ccsds-tc-256", "ccsds-tc-512", "ccsds-c2"})
        assert_follows_generator(name);
}

static bool same_graph(const tanner_graph &a, const tanner_graph &b)
{
    return a.z == b.z && a.rows == b.rows && a.columns == b.columns &&
           a.interleaved_from == b.interleaved_from && a.gap_term == b.gap_term &&
           a.gap_check == b.gap_check &&
           std::equal(a.row_start, a.row_start + a.rows + 1, b.row_start) &&
           std::memcmp(a.terms, b.terms, a.row_start[a.rows] * sizeof *a.terms) == 0;
}

TEST(a_plain_matrix_gets_the_graph_of_its_standard_code)
{
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++) {
        const auto code = open_code(name);
        if (tanner_code_is_convolutional(code.get()))
            continue;
        columns row(tanner_code_ones(code.get())), column(row.size());
        tanner_code_list_ones(code.get(), row.data(), column.data(), nullptr);
        const code_ptr plain(checked(tanner_code_from_ones, tanner_code_checks(code.get()),
                                     tanner_code_columns(code.get()), row.data(), column.data(),
                                     row.size()));
        CPPUNIT_ASSERT_MESSAGE(
            name, same_graph(*tanner_code_graph(code.get()), *tanner_code_graph(plain.get())));
        CPPUNIT_ASSERT_EQUAL(tanner_code_rank(code.get()), tanner_code_rank(plain.get()));
    }
}

TEST(a_misspelt_name_gets_the_nearest)
{
    assert_refused([] { open_code("wifi-684-1/2"); }, {"'wifi-684-1/2'", "wifi-648-1/2"});
    assert_refused([] { open_code("DVB-S2 normal 3/4"); }, {"are dvbs2-normal-3/4"});
    assert_refused([] { open_code("ccsds"); }, {"are ccsds-c2"});
    assert_refused([] { open_code("xyzzy"); }, {"a file; 'tanner codes'"});
    assert_refused([] { open_code(""); }, {"tanner codes"});
    assert_refused([] { open_code("absent.alist"); }, {"absent.alist: cannot read"});
    assert_refused([] { open_code("ccsds-c2", TANNER_READ_TRANSPOSE); }, {"built-in"});
}
