// SPDX-License-Identifier: GPL-3.0-or-later
// Files as people have them, and as the writers make them.
#include "code/matrices.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

using namespace matrices;

static const std::vector<bits> sample = {
    {1, 0, 0, 1, 1, 0}, {0, 1, 1, 0, 0, 1}, {1, 1, 0, 0, 1, 0}, {1, 1, 0, 0, 0, 1}};
static const char sample_alist[] = "6 4\n3 3\n3 3 1 1 2 2\n3 3 3 3\n"
                                   "1 3 4\n2 3 4\n2 0 0\n1 0 0\n1 3 0\n2 4 0\n"
                                   "1 4 5\n2 3 6\n1 2 5\n1 2 6\n";
static const char sample_rows[] = "1 0 0 1 1 0\n0 1 1 0 0 1\n1 1 0 0 1 0\n1 1 0 0 0 1\n";
static const char sample_coordinates[] = "4 6 12\n1 1\n1 4\n1 5\n2 2\n2 3\n2 6\n"
                                         "4 6\n4 2\n4 1\n3 5\n3 2\n3 1\n";
static const char sample_qc[] = "3 2 2\n0 1 0\n0+1 -1 0\n";

static void assert_is_sample(const std::string &text)
{
    const code_ptr code = parse_code(text, text);
    CPPUNIT_ASSERT_MESSAGE(text, ones(from_rows(sample).get()) == ones(code.get()));
    CPPUNIT_ASSERT_EQUAL(sample[0].size(), tanner_code_n(code.get()));
    CPPUNIT_ASSERT(!tanner_code_warning(code.get()));
}

// Replaces each of the `characters` with `to`, in which & stands for the character itself.
static std::string replaced(const std::string &text, const std::string &characters,
                            const std::string &to)
{
    std::string result;
    for (const char c : text)
        for (const char part : characters.find(c) == std::string::npos ? "&" : to)
            result += part == '&' ? c : part;
    return result;
}

TEST(every_format_reads_the_same_however_it_is_saved)
{
    for (const std::string text : {sample_alist, sample_rows, sample_coordinates, sample_qc}) {
        assert_is_sample(text);
        for (const char *separator : {"\t", ",", ", ", ";", "   ", "\xC2\xA0"})
            assert_is_sample(replaced(text, " ", separator));
        for (const char *end : {"\r\n", "\r", "\n\n", " \n ", ",,,\n", ";\n", " # 1 2\n", " % 1\n"})
            assert_is_sample(replaced(text, "\n", end));
        for (const char *start : {"\xEF\xBB\xBF", "My code, 6 by 4\n---\n", "# 9 9\n", "sep=;\n"})
            assert_is_sample(start + text);
        assert_is_sample("```text\n" + text + "``` // 1\n");
        assert_is_sample(text.substr(0, text.size() - 1));
        assert_is_sample(replaced(replaced("\n" + text, " \n", "\"&\""), " ", ","));

        std::string wide = "\xFF\xFE";
        for (const char c : text)
            wide.append({c, '\0'});
        assert_is_sample(wide);
    }
}

TEST(rows_read_as_matlab_numpy_and_spreadsheets_write_them)
{
    assert_is_sample(replaced(sample_rows, "01", "  &.0000000e+00"));
    assert_is_sample(replaced(replaced(sample_rows, "01", "&,00"), " ", ";"));
    assert_is_sample(replaced(sample_rows, " ", ""));
    assert_is_sample("H = [1 0 0 1 1 0; 0 1 1 0 0 1; 1,1,0,0,1,0\n1 1 0 0 0 1];");
    assert_is_sample("array([[1, 0, 0, 1, 1, 0], [0, 1, 1, 0, 0, 1],\n"
                     "       [1, 1, 0, 0, 1, 0], [1, 1, 0, 0, 0, 1]])");
    assert_is_sample(",0,1,2,3,4,5\n0,1,0,0,1,1,0\n1,0,1,1,0,0,1\n2,1,1,0,0,1,0\n3,1,1,0,0,0,1");
    assert_is_sample(std::string("A,B,C,D,E,F\n") + sample_rows);
}

TEST(alists_and_matrix_market_have_their_variants)
{
    assert_is_sample(replaced(sample_alist, "0", ""));
    std::string wrapped = sample_alist;
    assert_is_sample(wrapped.replace(wrapped.find("1 3 4"), 5, "4 1\n3"));
    const std::string banner = "%%MatrixMarket matrix ";
    assert_is_sample(banner + "coordinate pattern general\n%\n" + sample_coordinates);
    assert_is_sample(banner + "coordinate real general\n4 6 13\n3 3 0\n" +
                     replaced(sample_coordinates + 7, "\n", " 1.0\n"));
    assert_is_sample(banner + "array integer general\n4 6\n" +
                     replaced("101101110100100010100101", "01", "&\n"));
    CPPUNIT_ASSERT(
        ones(parse_code(banner + "coordinate pattern symmetric\n3 3 2\n2 1\n3 1", "").get()) ==
        ones(from_rows({{0, 1, 1}, {1, 0, 0}, {1, 0, 0}}).get()));
}

TEST(nodes_of_degree_zero_may_be_blank_lines)
{
    const auto expected = ones(from_rows({{1, 0, 1, 0}, {0, 0, 0, 0}}).get());
    for (const char *lists : {"1\n\n1\n\n1 3\n\n", "1\n0\n1\n0\n1 3\n0 0\n", "1\n1\n1 3"})
        CPPUNIT_ASSERT(expected ==
                       ones(parse_code(std::string("4 2\n1 2\n1 0 1 0\n2 0\n") + lists, "").get()));
}

static std::string warning_of(const code_ptr &code)
{
    return tanner_code_warning(code.get()) ? tanner_code_warning(code.get()) : "";
}

TEST(an_alist_is_read_the_sensible_way_round)
{
    const char rows_first[] = "4 6\n3 3\n3 3 3 3\n3 3 1 1 2 2\n1 4 5\n2 3 6\n1 2 5\n1 2 6\n"
                              "1 3 4\n2 3 4\n2\n1\n1 3\n2 4\n";
    const code_ptr turned = parse_code(rows_first, "file");
    CPPUNIT_ASSERT(ones(turned.get()) == ones(from_rows(sample).get()));
    CPPUNIT_ASSERT(warning_of(turned).find("rows first, as 6 bits") != std::string::npos);

    // All six pairs of four bits: more checks than bits, and still a code.
    const char redundant[] = "4 6\n3 2\n3 3 3 3\n2 2 2 2 2 2\n1 2 3\n1 4 5\n2 4 6\n3 5 6\n"
                             "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n";
    const code_ptr tall = parse_code(redundant, "file");
    CPPUNIT_ASSERT_EQUAL(size_t(4), tanner_code_n(tall.get()));
    CPPUNIT_ASSERT(warning_of(tall).find("transpose") != std::string::npos);
    const code_ptr wide = parse_code(redundant, "file", TANNER_READ_TRANSPOSE);
    CPPUNIT_ASSERT_EQUAL(size_t(6), tanner_code_n(wide.get()));
    CPPUNIT_ASSERT(warning_of(wide).empty());

    CPPUNIT_ASSERT(ones(parse_code("1 2 5\n1\n2", "qc", TANNER_READ_TRANSPOSE).get()) ==
                   ones(parse_code("2 1 5\n4 3", "qc").get()));
}

TEST(other_peoples_files_load_to_their_fingerprints_and_encode)
{
    std::mt19937 random(18);
    const table rows = read_table(support::shared_file("outside/fingerprints.tsv"));
    CPPUNIT_ASSERT(rows.size() > 13);
    for (size_t i = 1; i < rows.size(); i++) {
        const code_ptr code = open_code(support::shared_file("outside/" + rows[i][0]));
        CPPUNIT_ASSERT_EQUAL(rows[i][5], fingerprint(code.get()));
        CPPUNIT_ASSERT_EQUAL(rows[i][3], std::to_string(tanner_code_k(code.get())));
        assert_encodes_random(code.get(), 9, random);
    }
}

TEST(the_alists_of_gnu_radio_load_and_encode)
{
    std::mt19937 random(19);
    const std::string folder = "/usr/share/gnuradio/fec/ldpc";
    if (!std::filesystem::is_directory(folder))
        support::skip("there is no " + folder);
    for (const auto &file : std::filesystem::directory_iterator(folder)) {
        const table rows = read_table(file.path());
        const code_ptr code = open_code(file.path());
        CPPUNIT_ASSERT_EQUAL(rows[0][0], std::to_string(tanner_code_n(code.get())));
        for (const auto &[row, column, delay] : ones(code.get())) {
            const auto &listed = rows[4 + column];
            CPPUNIT_ASSERT(std::count(listed.begin(), listed.end(), std::to_string(row + 1)));
        }
        assert_encodes_random(code.get(), 9, random);
    }
}

TEST(what_is_exported_loads_as_the_same_code)
{
    const scratch folder;
    const struct {
        const char *name, *file, *warning;
    } cases[] = {{"wifi-648-2/3", "h.alist", ""},
                 {"wifi-648-2/3", "h.QC", ""},
                 {"wifi-648-2/3", "h.mtx", ""},
                 {"wifi-648-2/3", "h.txt", ""},
                 {"wifi-648-2/3", "h.csv", ""},
                 {"dvbs2-short-1/2", "h.alist", ""},
                 {"nr-bg2-z10", "h.qc", ""},
                 {"cc-203-1/2", "h.hd", ""},
                 {"ccsds-tc-128", "h.qc", "a+b"},
                 {"nr-bg2-z10", "h.alist", "20 columns are punctured"},
                 {"ccsds-c2", "h.mtx", "which 7154 columns"}};
    for (const auto &c : cases) {
        const code_ptr code = open_code(c.name);
        tanner_error err{};
        CPPUNIT_ASSERT_EQUAL(*c.warning ? TANNER_WARNING : TANNER_DONE,
                             tanner_code_export(code.get(), (folder / c.file).c_str(), &err));
        CPPUNIT_ASSERT(std::string(err.message).find(c.warning) != std::string::npos);
        const code_ptr again = open_code(folder / c.file);
        CPPUNIT_ASSERT(ones(code.get()) == ones(again.get()));
        CPPUNIT_ASSERT_EQUAL(tanner_code_circulant(code.get()), tanner_code_circulant(again.get()));
        const bits message(tanner_code_k(code.get()), 1);
        CPPUNIT_ASSERT(*c.warning || encode(code.get(), message) == encode(again.get(), message));
    }
}

static void save(const code_ptr &code, const std::string &path)
{
    tanner_error err{};
    if (tanner_code_export(code.get(), path.c_str(), &err) == TANNER_FAILED)
        raise(err);
}

TEST(the_writers_follow_the_formats)
{
    const scratch folder;
    const auto written = [&](const code_ptr &code, const std::string &name) {
        save(code, folder / name);
        std::ifstream file(folder / name);
        return std::string(std::istreambuf_iterator<char>(file), {});
    };
    CPPUNIT_ASSERT_EQUAL(std::string(sample_alist), written(from_rows(sample), "h.alist"));
    CPPUNIT_ASSERT_EQUAL(std::string(sample_rows), written(from_rows(sample), "h.txt"));
    const std::string polynomials = "1+D 0 D^12 1\nD 1 1 0\ninfo: 0 1\npunctured: 3\n";
    CPPUNIT_ASSERT_EQUAL(polynomials, written(parse_code(polynomials, ""), "h.hd"));
}

TEST(a_failed_export_leaves_nothing_behind)
{
    const scratch folder;
    const code_ptr dvb = open_code("dvbs2-normal-1/2"), stream = open_code("cc-203-1/2");
    std::filesystem::create_directory(folder / "taken.hd");
    assert_refused([&] { save(stream, folder / "taken.hd"); }, {"taken.hd: cannot write"});
    assert_refused([&] { save(stream, folder / "absent/h.hd"); }, {"h.hd: cannot write"});
    assert_refused([&] { save(stream, folder / "h.alist"); }, {".hd"});
    assert_refused([&] { save(dvb, folder / "h.pdf"); }, {".alist, .qc"});
    assert_refused([&] { save(dvb, folder / "h.qc"); }, {"use .alist"});
    assert_refused([&] { save(dvb, folder / "h.csv"); }, {"512 MB"});
    assert_refused([&] { open_code(folder / "taken.hd"); }, {"taken.hd: cannot read"});
    CPPUNIT_ASSERT_EQUAL(1L,
                         long(std::distance(std::filesystem::directory_iterator(folder / ""), {})));
}
