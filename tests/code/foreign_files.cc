// SPDX-License-Identifier: GPL-3.0-or-later
// Matrices as other programs write them, and those that are not what they seem.
#include "code/matrices.h"

using namespace matrices;

namespace
{

const std::vector<bits> foreign_sample = {
    {1, 0, 0, 1, 1, 0}, {0, 1, 1, 0, 0, 1}, {1, 1, 0, 0, 0, 0}, {1, 0, 1, 0, 1, 1}};
const char foreign_rows[] = "1 0 0 1 1 0\n0 1 1 0 0 1\n1 1 0 0 0 0\n1 0 1 0 1 1\n";
const tanner_reading as_checks = {0, 0, "checks", nullptr}, as_pairs = {0, 0, "pairs", nullptr};
const tanner_reading lifted_by_7 = {0, 7, nullptr, nullptr};

code_ptr read_as(const std::string &text, const tanner_reading &how = {})
{
    return code_ptr(checked(tanner_code_parse_as, text.data(), text.size(), "f", &how));
}

// `warning` is a part of the warning, or empty if there must be none.
void assert_reads(const std::string &text, const tanner_reading &how, const code_ptr &expected,
                  const std::string &warning = "")
{
    tanner_error err{};
    const code_ptr code(tanner_code_parse_as(text.data(), text.size(), "f", &how, &err));
    CPPUNIT_ASSERT_MESSAGE(text + "\n" + err.message, code);
    CPPUNIT_ASSERT_MESSAGE(text, ones(code.get()) == ones(expected.get()));
    CPPUNIT_ASSERT_EQUAL_MESSAGE(text, tanner_code_n(expected.get()), tanner_code_n(code.get()));
    const std::string said = tanner_code_warning(code.get()) ? tanner_code_warning(code.get()) : "";
    CPPUNIT_ASSERT_MESSAGE(text + "\n" + said,
                           warning.empty() ? said.empty() : said.find(warning) != said.npos);
}

void assert_gives_sample(const std::string &text, const tanner_reading &how = {},
                         const std::string &warning = "")
{
    assert_reads(text, how, from_rows(foreign_sample), warning);
}

void assert_named(const std::string &text, const tanner_reading &how,
                  std::initializer_list<std::string> words)
{
    assert_refused([&] { read_as(text, how); }, words);
}

std::string octave(const std::string &name, const std::string &rest)
{
    return "# name: " + name + "\n# type: " + rest + "\n\n";
}

} // namespace

TEST(octave_files_give_their_one_matrix_or_the_one_named)
{
    const std::string dense = "matrix\n# rows: 4\n# columns: 6\n" + std::string(foreign_rows);
    const std::string other = "matrix\n# rows: 2\n# columns: 2\n 0.5 1\n 2 3\n";
    const std::string extras = "# Created by Octave 7.3.0\n" + octave("n", "scalar\n6\n") +
                               octave("s", "string\n# elements: 1\n# length: 5\n1 0 1\n");
    assert_gives_sample(extras + octave("A", dense) + extras);
    assert_gives_sample(octave("ber", other) + octave("H", "global " + dense));
    const std::string two = octave("A", other) + octave("B", dense);
    assert_gives_sample(two, {0, 0, nullptr, "B"});
    assert_named(two, {}, {"--variable", "'A', 'B'"});
    assert_named(two, {0, 0, nullptr, "C"}, {"'C'", "'A', 'B'"});
    assert_gives_sample(octave("G", dense), {}, "generator");

    std::string flat = "uint8 matrix\n# ndims: 2\n 4 6\n";
    for (const char bit : std::string("101101100101100010010101"))
        flat += {' ', bit, '\n'};
    const std::string sparse = "sparse bool matrix\n# nnz: 12\n# rows: 4\n# columns: 6\n1 1 1\n"
                               "3 1 1\n4 1 1\n2 2 1\n3 2 1\n2 3 1\n4 3 1\n1 4 1\n1 5 1\n4 5 1\n"
                               "2 6 1\n4 6 1\n";
    for (const std::string &body : {dense, flat, sparse}) {
        assert_gives_sample(octave("H", body) + extras);
        const std::string file = "# name: H\n# type: " + body;
        for (size_t length = 0; length + 1 < file.size(); length++)
            assert_named(file.substr(0, length), {}, {"f:"});
        assert_named(file + body.substr(body.rfind('\n', body.size() - 2)), {}, {"f:"});
    }
}

TEST(arrays_read_as_programs_and_numpy_write_them)
{
    const std::string braces = "{{1, 0, 0, /* 9 */ 1, 1, 0}, // 7\n {0, 1, 1,\n 0, 0, 1},\n"
                               " {1u, 1u, 0, 0, 0, 0}, {1, 0, 1, 0, 1, 1},\n};\n";
    const std::string flat = "{1,0,0,1,1,0,0,1,1,0,\n0,1,1,1,0,0,0,0,1,0,\n1,0,1,1};\n";
    const std::string sizes = "#include <stdint.h>\n#define M 4\n/* N\n 5 */\nconst int N = 6;\n";
    assert_gives_sample(sizes + "int w[3] = {1, 2, 3};\nuint8_t h[M][N] PROGMEM =\n" + braces);
    assert_gives_sample(sizes + "char h[M][N] = " + flat + "int f() { return h[0][1]; }\n");
    assert_gives_sample(sizes + "char h[M * N] = " + flat, {}, "4 rows of 6");
    assert_gives_sample("char h[] = {\n" + std::string(foreign_rows) + "};", {}, "flat array");
    assert_named("char h[24] = " + flat, {}, {"flat array", "[rows][columns]"});
    assert_named("char h[5][6] = " + braces, {}, {"5 rows of 6", "has 4"});
    assert_named("char h[][6] = " + braces.substr(0, 60), {}, {"cut short"});
    assert_named("int h[][2] = {{0x80, 0x01}, {0x10, 0x22}};", {}, {"hexadecimal"});
    assert_named("int H_rows[2 * 2] = {1, 3, 2, 4};", as_checks, {"codec2"});
    assert_gives_sample("int a[2][2] = {{1, 1}, {0, 1}};\nint b[4][6] = " + braces,
                        {0, 0, nullptr, "b"});

    assert_gives_sample(
        "[[1. 0. 0. 1.\n  1. 0.]\n [0. 1. 1. 0.\n  0. 1.]\n [1. 1. 0. 0.\n  0. 0.]\n"
        " [1. 0. 1. 0.\n  1. 1.]]\n");
    assert_gives_sample(
        "import numpy as np\nH = np.array([[True, False, False, True, True,\n False],"
        "[0, 1, 1, 0, 0, 1], (1, 1, 0, 0, 0, 0), [1, 0, 1, 0, 1, 1]],\n dtype=bool)");
    assert_gives_sample("{\"n\": 6,\n \"H\": [[1,0,0,1,1,0],[0,1,1,0,0,1],[1,1,0,0,0,0],\n"
                        "[1,0,1,0,1,1]], \"w\": [1, 2, 3]}");
    assert_gives_sample("G = [1 1; 0 1];\nH = [1 0 0 ...\n 1 1 0 % one\n 0 1 1 0 0 1;\n"
                        " 1 1 0 0 0 0; 1 0 1 0 1 1];\n");
    assert_gives_sample(
        "a = [1 0 0 1 1 0]\nb = [0 1 1 0 0 1]\nc = [1 1 0 0 0 0]\nd = [1 0 1 0 1 1]");
    assert_named("array([[1, 0, ..., 0],\n ...,\n [0, 1, ..., 1]])", {}, {"NumPy left"});
    assert_named("H = [[[1, 0], [0, 1]], [[1, 1], [0, 1]]]", {}, {"three dimensions"});
    assert_named("H = [[1, 0,\n 1], [0, 1,\n 1],\n [1, 2, 0]]", {}, {"f:4:", "'2'"});
    const code_ptr keyed = read_as("H = [" + std::string(foreign_rows) + "];\npunctured: 5\n");
    CPPUNIT_ASSERT_EQUAL(size_t(5), tanner_code_n(keyed.get()));
}

TEST(shift_tables_read_as_standards_print_them)
{
    const code_ptr expected = read_as("5 2 7\n-1 3 0 -1 5\n6 -1 2 4 -1\n");
    for (const char *text :
         {"-1 3 0 -1 5\n6 -1 2 4 -1", "Table 3, rate 3/5\n- 3 0 - 5\n6 - 2 4 -",
          "\u2014 3 0 \u2013 5\n6 \u22121 2 4 --", ",3,0,,5\n6,,2,4,\n", ";;3;0;;5\n;6;;2;4;\n",
          "\t3\t0\t\t5\n6\t\t2\t4\t\n", "-1\t\t3\t0\t-1\t5\t\n\t6\t-1\t2\t4\t-1",
          "| a | b | c | d | e | f |\n|--|--|\n| | 3 | 0 | | 5 |\n| 6 | | 2 | 4 | |\n",
          "NaN 3.0 0.0 NaN 5.0\n6.0 NaN 2.0 4.0 NaN", "2 5\n-1 3 0 -1 5\n6 -1 2 4 -1",
          "5 2 96\n-1 3 0 -1 5\n6 -1 2 4 -1",
          "short b[2][5] = {{-1, 3, 0, -1, 5}, {6, -1, 2, 4, -1}};",
          ",1,2,3,4,5\n1,,3,0,,5\n2,6,,2,4,\n"})
        assert_reads(text, lifted_by_7, expected);
    assert_reads("2,5,7,,\n,3,0,,5\n6,,2,4,\n", {}, expected);
    assert_reads("-1 10 7 -1 5\n6 -1 2 74 -1", lifted_by_7, expected, "74 on line 2");
    assert_reads(",3,0,,5,\n6,,2,4,,\n", lifted_by_7, expected, "last cell");

    assert_named(",3,0,,5\n6,,2,4,\n", {}, {"--lifting"});
    assert_named(",3,0,,5\n6,,2", lifted_by_7, {"f:2:", "3 shifts"});
    assert_named("5 2 7\n-1,3,,-1,5\n6,-1,2,4,-1", {}, {"f:2:", "write -1"});
    assert_named("3 0 5\n6 2 4 1", lifted_by_7, {"f:2:", "-1 or -"});
    assert_named("5 3 7\n-1 3 0 -1 5\n6 -1 2 4 -1", lifted_by_7, {"cut short"});
    assert_named("6 x 0 -1 5\n6 -1 2 4 -1", lifted_by_7, {"f:1:", "shift x"});
    assert_reads("1 2 1 0\n2 1 1 3", {0, 64, nullptr, nullptr}, read_as("4 2 64\n1 2 1 0\n2 1 1 3"),
                 "protograph");
}

TEST(lists_of_checks_count_from_zero_or_one)
{
    for (const char *text :
         {"1 4 5\n2 3 6\n1 2\n1 3 5 6", "0 3 4\n1 2 5\n0 1\n0 2 4 5", "4 3 0\n5 2 1\n1 0\n5 4 2 0",
          "6\n4\n4\n1 4 5 0\n2 3 6 0\n1 2 0 0\n1 3 5 6", "4 6\n0 3 4\n1 2 5\n0 1\n0 2 4 5",
          "3,4,0,-1\n1,2,5,-1\n1,0,-1,-1\n2,4,5,0", "1,4,5,\n2,3,6,\n1,2,,\n1,3,5,6",
          "3 1 4 5\n3 2 3 6\n2 1 2\n4 1 3 5 6", "[[0, 3, 4], [1, 2,\n 5], [0, 1], [0, 2, 4, 5]]",
          "Parity check matrix in h (sparse format):\n\n0: 0 3 4\n1: 1 2 5\n2: 0 1\n3: 0 2 4 5",
          "check 1: 1 4 5\ncheck 2: 2 3 6\ncheck 3: 1 2\ncheck 4: 1 3 5 6",
          "int nm[4][4] = {{1, 4, 5}, {2, 3, 6}, {1, 2}, {1, 3, 5, 6}};"})
        assert_gives_sample(text, as_checks);
    assert_gives_sample("1 3 4\n2 3\n2 4\n1\n1 4\n2 4",
                        {TANNER_READ_TRANSPOSE, 0, "checks", nullptr});
    assert_named("1 4 5\n2 3 6\n1 2\n1 3 5 6", {}, {"--format checks"});
    assert_named("6 4 4\n1 4 5 0\n2 3 6 0\n1 3 5 6", as_checks, {"4 checks", "3 lists"});
    assert_named("0: 0 3 4\n1: 1 2 5\n3: 0 2 4 5", as_checks, {"f:3:", "missing"});
    assert_named("1 4 5\n2 3 3", as_checks, {"f:2:", "twice"});
    assert_named("1 4 5\n2 3 4000001", as_checks, {"f:2:", "4000000"});
    assert_reads("1 2 5\n2 4 5", as_checks, from_rows({{1, 1, 0, 0, 1}, {0, 1, 0, 1, 1}}),
                 "column 2");
}

TEST(lists_of_pairs_count_from_zero_or_one)
{
    const auto pairs = [](uint32_t base, const char *open, const char *between, const char *close) {
        std::string text;
        for (const auto &[row, column, delay] : ones(from_rows(foreign_sample).get()))
            text +=
                open + std::to_string(row + base) + between + std::to_string(column + base) + close;
        return text;
    };
    const std::string plain = pairs(0, "", " ", "\n");
    for (const std::string &text :
         {plain, pairs(1, "", " ", "\n"), "row,column,value\n" + pairs(1, "", ",", ",1\n"),
          "4 6\n" + plain, "6 4\n" + plain, "4 6 12\n" + plain, pairs(0, "  (", ", ", ")\t1.0\n"),
          "ones = [" + pairs(0, "(", ", ", "), ") + "]",
          "nc: 6\nmc: 4\nnct: 6\nnnz: 12\npuncture [0]: \nshorten [0]: \n" + plain})
        assert_gives_sample(text, as_pairs);
    assert_gives_sample("4 6\n" + pairs(1, "", " ", "\n"), as_pairs, "read as the sizes");
    CPPUNIT_ASSERT_EQUAL(size_t(4),
                         tanner_code_n(read_as("puncture [2]: 0 5\n" + plain, as_pairs).get()));
    assert_named(plain, {}, {"--format pairs"});
    assert_named("nnz: 13\n" + plain, as_pairs, {"13 pairs", "cut short"});
    assert_named("nc: 5\n" + plain, as_pairs, {"'5'", "0 to 4"});
    assert_named("shorten [1]: 2\n" + plain, as_pairs, {"shorten"});
    assert_named(plain + "1 2 3 4\n", as_pairs, {"f:13:"});
}

TEST(rows_and_alists_have_more_forms)
{
    assert_gives_sample("4 6\n" + std::string(foreign_rows));
    assert_gives_sample("6 4\n100110\n011001\n110000\n101011\n");
    assert_named("5 6\n" + std::string(foreign_rows), {}, {"5 and 6", "cut short"});
    assert_gives_sample("1,0,0,1,1,0,\n0,1,1,0,0,1,\n1,1,0,0,0,0,\n1,0,1,0,1,1,\n", {},
                        "last cell");

    assert_reads("1,D^3,D,\nD^2,1,D^5,\n", {}, read_as("1 D^3 D\nD^2 1 D^5\n"), "last cell");

    const std::string lists = "1 3 4\n2 3 0\n2 4\n1\n1 4\n2 4\n";
    assert_gives_sample("6 4\n3 4\n" + lists);
    assert_gives_sample("6 4\n3 4\n3 2 2 1 2 2\n3 3 2 4\n" + lists);
    assert_named("6 4\n3 4\n3 2 2 1 2 2\n3 3 3 3\n" + lists, {}, {"row 3 the weight 2"});
    assert_named("6 4\n3 4\n" + lists.substr(6), {}, {"f:"});

    std::mt19937 random(21);
    const auto wide = random_rows(3, 5000, 0.1, random);
    std::string solid;
    for (const bits &row : wide) {
        for (const uint8_t bit : row)
            solid += char('0' + bit);
        solid += '\n';
    }
    assert_reads(solid, {}, from_rows(wide));
}

TEST(a_generator_matrix_is_doubted_or_made_a_code)
{
    const tanner_reading generator = {0, 0, "generator", nullptr};
    const std::string leading = "1000110\n0100101\n0010011\n0001111\n";
    const code_ptr as_written = read_as(leading, {0, 0, "parity-check", nullptr});
    CPPUNIT_ASSERT(!tanner_code_warning(as_written.get()));
    assert_reads(leading, {}, as_written, "--format generator");

    for (const std::string text : {leading.c_str(), "1101000\n1010100\n0110010\n1110001\n",
                                   "0110100\n1100001\n0001101\n0100111\n"}) {
        const code_ptr code = read_as(text, generator);
        for (size_t row = 0; row < 4; row++) {
            bits message(4), word;
            message[row] = 1;
            for (const char digit : text.substr(8 * row, 7))
                word.push_back(digit == '1');
            CPPUNIT_ASSERT(encode(code.get(), message) == word);
        }
    }
    assert_named("1101\n1111\n", generator, {"not systematic"});
}

TEST(other_kinds_of_table_are_named)
{
    assert_named("2 4\ntransmitted_bits 1 2 3\nsparse\n0 0 2\n", {}, {"protograph"});
    assert_named("1 2 1 0\n2 1 1 3\n", {}, {"protograph", "non-binary"});
    assert_named("3 2\n2 2\n1 2 1\n2 2\n1 5\n1 3 2 7\n2 6\n1 5 2 3\n2 7 3 6\n", {}, {"non-binary"});
    assert_named("4 2 64\n1 1 1 1\n2 2\n1 9 2 33\n3 0 4 7\n", {}, {"non-binary"});
    assert_named("54 9318 14392 27561\n55 7263 4635 2530\n0 14567 24964\n", {}, {"dvbs2"});
    assert_named("{\"colptr\": [0, 1, 2], \"rowval\": [0, 0, 1]}", {}, {"JSON", "scipy"});
    assert_named(std::string("MATLAB 7.3 MAT-file\0", 20), {}, {"-v7"});
    assert_named(std::string("\x93NUMPY\1\0", 8), {}, {"tanner export"});
    assert_named(std::string("\x80P\0\0\2\0\0\0\3\0\0\0\xFF\xFF\xFF\xFF\1\0\0\0", 20), {},
                 {"cut short"});
}
