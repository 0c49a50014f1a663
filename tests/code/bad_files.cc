// SPDX-License-Identifier: GPL-3.0-or-later
// Files that are empty, cut, mistyped, too large or at odds with themselves.
#include "code/matrices.h"

using namespace matrices;

static void refused(const std::string &text, std::initializer_list<std::string> words)
{
    assert_refused([&] { parse_code(text, "f"); }, words);
}

TEST(what_is_no_matrix_is_refused)
{
    refused("", {"f:1:", "empty"});
    refused("# nothing\n\nbut words\n", {"no matrix"});
    refused(std::string("MATLAB 5.0\n\0\1", 13), {"f:2:", "not a text file"});
    refused("0 0 0\n0 0 0", {"all zeros"});
}

TEST(a_bad_alist_names_its_line)
{
    const std::string top = "4 2\n2 3\n1 2 1 1\n3 2\n", columns = "1\n1 2\n1\n2\n";
    parse_code(top + columns + "1 2 3\n2 4\n", "f");
    refused(top + columns + "1 2 3\n", {"f:9:", "cut short"});
    refused(top + columns + "1 2 4\n2 3\n", {"f:9:", "row 1 lists column 4"});
    refused(top + columns + "1 2 2\n2 4\n", {"f:9:", "column 2 twice"});
    refused(top + columns + "1 2 3 4\n2 4\n", {"f:9:", "weight 3", "more"});
    refused(top + columns + "1 3\n2 4\n", {"f:9:", "weight 3", "fewer"});
    refused(top + columns + "1 2 3\n2 4\n\n7\n", {"f:12:", "'7'"});
    refused(top + "1\n1 3\n", {"f:6:", "'3'", "to 2"});
    refused(top + "1\n1 two\n", {"f:6:", "'two'"});
    refused("4 2\n2 3\n1 2 1 1\n3 3\n", {"f:4:", "5", "6"});
    refused("4 2\n2 3\n1 2 1 1 1\n3 2\n", {"f:3:", "4 columns"});
}

TEST(a_file_cut_anywhere_is_refused)
{
    for (const std::string text :
         {"4 2\n2 3\n1 2 1 1\n3 2\n1\n1 2\n1\n2\n1 2 3\n2 4", "3 2 7\n0 -1 5\n1 2 3",
          "%%MatrixMarket matrix coordinate integer general\n2 3 3\n1 1 1\n1 2 1\n2 3 1"}) {
        parse_code(text, "f");
        for (size_t length = 0; length < text.size(); length++) {
            // An alist's columns' lists alone are a whole matrix.
            if (text[0] == '4' && (length == 29 || length == 30))
                CPPUNIT_ASSERT(ones(parse_code(text.substr(0, length), "f").get()) ==
                               ones(parse_code(text, "f").get()));
            else
                refused(text.substr(0, length), {"f:"});
        }
    }
}

TEST(bad_shifts_coordinates_and_rows_name_their_line)
{
    refused("3 1 81\n\n0 1e10 -1", {"f:3:", "shift 1e10", "0 to 80"});
    refused("3 1 81\n0 -2 -1", {"f:2:", "-2"});
    refused("3 1 81\n0 4+ -1", {"f:2:", "4+"});
    refused("3 1 81\n0 4+4 -1", {"f:2:", "twice"});
    refused("3 2 81\n0 1\n1 2 3", {"f:2:", "2 shifts", "3"});
    refused("3 1 81\n0 1 2\n1 2 3", {"f:3:", "flag"});
    refused("0 -1 5 2\n3 1 -1 0", {"f:1:", "--lifting", "columns rows z"});

    const std::string banner = "%%MatrixMarket matrix coordinate integer general\n2 4 2\n";
    refused(banner + "1 1 1\n3 1 1", {"f:4:", "'3'", "1 to 2"});
    refused(banner + "1 1 1\n2 1 2", {"f:4:", "'2'", "0 to 1"});
    refused(banner + "1 1 1\n1 1 1", {"f:4:", "twice"});
    refused(banner + "1 1 1\n1 2 1\n1 3 1", {"f:5:", "last entry"});

    refused("1 0 1 1\n0 1 1\n", {"f:2:", "3 entries", "4"});
    refused("1 0 1 1\n0 1 0.5 1\n", {"f:2:", "'0.5'"});
    refused("1,0,1,1\n#DIV/0!,1,1,0\n", {"f:2:", "'#DIV/0!'"});
    refused("1,,1,1\n1,1,,1\n", {"f:1:", "empty"});
    refused("l 0 1 1\n0 1 1 0\n", {"f:1:", "'l'"});
    refused("X^2 X 1\n1 1 1\n", {"f:1:", "comment"});
}

TEST(bad_polynomials_name_their_line)
{
    refused("1 D 1\n1 D", {"f:2:", "2 entries"});
    refused("1 D 1\ninfo: 0 x", {"f:2:", "'x'"});
    refused("1 D 1\ninfo: 0 3", {"f:2:", "column 3", "0 to 2"});
    refused("info: 0 1\n1 D 1\ninfo: 0 1", {"f:3:", "line 1"});
    refused("1 D\nD 1", {"leave none"});
}

TEST(sizes_beyond_the_limits_are_refused)
{
    refused("4000000000 2000000000\n3 6\n", {"f:1:", "'4000000000'", "4000000"});
    refused("4000000 2000000\n3 6\n3 3 3\n", {"f:3:", "cut short"});
    refused("24 12 4000000\n", {"f:1:", "96000000 columns"});
    refused("2 1 2000000\n0+1+2+3+4 0+1+2+3\n", {"f:2:", "16000000"});
    refused("%%MatrixMarket matrix coordinate pattern general\n9 9 1e30", {"f:2:", "16000000"});
    refused("1 D^4000000000", {"f:1:", "D^65535"});
    refused("1 D^99999999999999999999999999", {"f:1:", "D^65535"});
    refused("1 D\ninfo: 0-4000000000", {"f:2:"});
    std::string wide;
    for (int i = 0; i < 257; i++)
        wide += "D ";
    refused(wide, {"f:1:", "256 columns"});
}
