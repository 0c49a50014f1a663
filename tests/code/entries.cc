// SPDX-License-Identifier: GPL-3.0-or-later
// The entries of H(D): fractions, long sums, and the ways in which people write them.
#include "code/matrices.h"

#include <sstream>

using namespace matrices;

static const char *const example_5_3 = "1+D^194 D^158 D^166 D^144 0 D^65\n"
                                       "D^97 D^49 1/(1+D^20+D^76) D^203 D^65 D^37\n"
                                       "0 D^106 D^83 D^138 D^48+D^132 1\n"
                                       "info: 1 3 4\n";

static code_ptr cleared(const std::string &text)
{
    return parse_code(text, "cleared", TANNER_READ_CLEAR_DENOMINATORS);
}

static columns sent_columns(const code_ptr &code)
{
    const uint32_t *const sent = tanner_code_sent_columns(code.get());
    return {sent, sent + tanner_code_n(code.get())};
}

TEST(the_examples_of_the_thesis_have_their_girths)
{
    const std::string example_3_3 = "1 D D^3\nD^3 D^2 1/(1+D)";
    CPPUNIT_ASSERT_EQUAL(size_t(12), girth_of(parse_code("1 D D^3\nD^3 D^2 1", "3.1")));
    CPPUNIT_ASSERT_EQUAL(size_t(4), girth_of(parse_code("1+D D^4 D^6\nD^2 D^5 D^3", "3.2")));
    CPPUNIT_ASSERT_EQUAL(size_t(10), girth_of(parse_code(example_3_3, "3.3")));
    CPPUNIT_ASSERT_EQUAL(size_t(4), girth_of(cleared(example_3_3)));
    CPPUNIT_ASSERT_EQUAL(size_t(8), girth_of(parse_code(example_5_3, "5.3")));
    CPPUNIT_ASSERT_EQUAL(size_t(4), girth_of(cleared(example_5_3)));
}

TEST(expansion_gives_the_matrices_of_the_thesis)
{
    const code_ptr expanded = parse_code(example_5_3, "5.3"),
                   built_in = open_code("cc-203-1/2-rational");
    CPPUNIT_ASSERT(ones(expanded.get()) == ones(built_in.get()));
    CPPUNIT_ASSERT_EQUAL(size_t(2), tanner_code_dummies(expanded.get()));
    CPPUNIT_ASSERT(columns({0, 1, 2, 3, 4, 5}) == sent_columns(expanded));
    CPPUNIT_ASSERT(columns({0, 1, 3, 4, 5, 7}) == sent_columns(built_in));
    CPPUNIT_ASSERT(sent_columns(built_in) ==
                   sent_columns(parse_code(example_5_3 + std::string("punctured: 2 6"), "named")));
    CPPUNIT_ASSERT(columns({0, 1, 3, 4, 5}) ==
                   sent_columns(parse_code(example_5_3 + std::string("punctured: 2"), "more")));

    CPPUNIT_ASSERT(ones(cleared("1 D D^3\nD^3 D^2 1/(1+D)").get()) ==
                   ones(parse_code("1 D D^3\nD^3+D^4 D^2+D^3 1", "by hand").get()));
}

TEST(the_expanded_code_obeys_the_rational_matrix)
{
    std::mt19937 random(1);
    const bits sent =
        encode(parse_code(example_5_3, "5.3").get(), support::random_bits(9000, random));
    const auto v = [&](long column, long t) { return t < 0 ? 0 : sent[6 * t + column]; };
    bits quotient;
    const auto q = [&](long t) { return t < 0 ? 0 : quotient[t]; };
    size_t wrong = 0;
    for (long t = 0; t < long(sent.size() / 6); t++) {
        quotient.push_back(v(2, t) ^ q(t - 20) ^ q(t - 76));
        wrong += v(0, t - 97) ^ v(1, t - 49) ^ q(t) ^ v(3, t - 203) ^ v(4, t - 65) ^ v(5, t - 37);
    }
    CPPUNIT_ASSERT_EQUAL(size_t(0), wrong);
}

// Both encoders are systematic on the same columns, so equal outputs mean equal sets of codewords.
TEST(expanding_and_clearing_give_the_same_codewords)
{
    std::mt19937 random(2);
    const auto sum = [&](bool from_one) {
        std::string text = from_one ? "(1" : "(D^" + std::to_string(random() % 2);
        for (size_t power = 2; power < 40; power += 1 + random() % 25)
            text += "+D^" + std::to_string(power);
        return text + ")";
    };
    std::vector<std::string> texts = {example_5_3};
    for (int i = 0; i < 40; i++) {
        const std::string shared = sum(true);
        std::ostringstream text;
        text << sum(false) << '/' << shared << ' ' << sum(true) << '/' << shared << " D"
             << sum(false) << '\n'
             << sum(false) << ' ' << sum(false) << '/' << sum(true) << ' ' << sum(true) << '/'
             << sum(true) << "\ninfo: 0";
        texts.push_back(text.str());
    }
    for (const auto &text : texts) {
        const code_ptr expanded = parse_code(text, "expanded"), plain = cleared(text);
        const bits message = support::random_bits(1500, random);
        CPPUNIT_ASSERT_MESSAGE(text, encode(expanded.get(), message, {{"ending", "open"}}) ==
                                         encode(plain.get(), message, {{"ending", "open"}}));
        bits ended = encode(expanded.get(), message);
        CPPUNIT_ASSERT_MESSAGE(text, satisfies(plain.get(), ended));
    }
}

TEST(a_long_sum_loses_its_short_cycles_unless_told_not_to)
{
    const std::string text = "1+D+D^2+D^3+D^4 1+D^50\n";
    CPPUNIT_ASSERT(girth_of(parse_code(text, "long")) > 4);
    const code_ptr kept = parse_code("expand: no\n" + text, "kept");
    CPPUNIT_ASSERT_EQUAL(size_t(4), girth_of(kept));

    const scratch folder;
    for (const code_ptr &code : {parse_code(text, "long"), cleared(text)}) {
        CPPUNIT_ASSERT_EQUAL(TANNER_DONE,
                             tanner_code_export(code.get(), (folder / "h.hd").c_str(), nullptr));
        const code_ptr back = open_code(folder / "h.hd");
        CPPUNIT_ASSERT(ones(code.get()) == ones(back.get()) &&
                       sent_columns(code) == sent_columns(back));
    }
}

TEST(however_it_is_written_it_reads_the_same)
{
    const auto expected = ones(parse_code("1+D^194 D 0\n0 1 D^3/(1+D^2)", "plain").get());
    for (
        const char *text : {
            "1 + D^194   D   0\n0   1   D^3 / ( 1 + D^2 )",
            "1+d^194, d, 0\n0, 1, d^3/(1+d^2)\n",
            "D^{194} + 1\tD^{1}\t0\r\n0\tD^0\tD^(3)/(1 + D ^ 2)",
            "H(D) = [1 + D^194, D, 0; 0, 1, D^3/(1-D^2)];",
            "H = [ 1+D^194 D 0\n      0 1 D*D^2/(1+D)^2 ]",
            "[[1 + D**194, D, 0], [0, 1, D**3/(D**2 + 1)]]",
            "Matrix([\n[D**194 + 1, D, 0],\n[0, 1, D**3/(D**2 + 1)]])",
            "{{1 + D^194, D, 0}, {0, 1, D^3/((1 + D)(1 + D))}}",
            "((1+D^194, D, 0),\n (0, 1, D^4/(D+D^3)))",
            "( 1+D^194  D  0 )\n( 0  1  D + D/(1+D^2) )",
            "The matrix H(D) of my code\n1+D\u00b9\u2079\u2074 D 0\n0 1 D\u00b3/(1+D\u00b2)",
            "|---|---|---|\n| 1 + D^194 | D | 0 |\n| 0 | 1 | D^3/(1+D^2) |",
            (R"($$\mathbf{H}_{2}^{'}(D) = \begin{bmatrix} \mathbf{1} + D^{194} & D & 0 \\ 0 & 1 & )"
             R"(\frac{D^3}{1 + D^{2}} \end{bmatrix}.$$)"),
            ("\\[ H(D) = \\left( \\begin{array}{ccc} % three columns\n"
             "  1 + D^{194} &\n  D & 0 \\\\\n  0 & 1\n  & D \\cdot \\dfrac{D^2}{1 \\oplus D^2}\n"
             "\\end{array} \\right) \\]"),
        })
        CPPUNIT_ASSERT_MESSAGE(text, expected == ones(parse_code(text, text).get()));
    CPPUNIT_ASSERT(expected == ones(parse_code("1+D^194 0\nD 1\n0 D^3/(1+D^2)", "transposed",
                                               TANNER_READ_TRANSPOSE)
                                        .get()));
}

TEST(a_bad_entry_is_named)
{
    const auto refused = [](const std::string &entry, const std::string &words) {
        assert_refused([&] { parse_code("1 D 1\n1 0 " + entry, "f"); }, {"f:2:", words});
    };
    for (const char *entry : {"D^", "D^-1", "1+", "2", "10", "D^1.5", "1/", "1+x^3", "\\cdots"})
        refused(entry, "'" + std::string(entry) + "' is not an entry");
    refused("1/0", "divides by zero");
    refused("1/(D+D^2)", "multiply its row by D^1");
    refused("D^3+D^3", "twice");
    refused("D^40000*D^40000", "D^65535");
    refused("(1+D)^99", "power 16");
    refused(std::string(40, '(') + "D" + std::string(40, ')'), "");
    assert_refused([] { parse_code("expand: never\n1 D", "f"); }, {"f:1:", "yes or no"});
    assert_refused([] { cleared("1 1 0\n0 1 1"); }, {"block code"});

    std::string sum = "1";
    for (int power = 1; power < 600; power++)
        sum += "+D^" + std::to_string(power);
    refused(sum, "expand: no");
}
