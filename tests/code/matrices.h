// SPDX-License-Identifier: GPL-3.0-or-later
// Plain ways to look at a code, which use nothing of the product but its list of ones.
#ifndef TANNER_TESTS_CODE_MATRICES_H
#define TANNER_TESTS_CODE_MATRICES_H

#include "support/link.h"
#include "support/support.h"

#include <array>

namespace matrices
{

using namespace tanner_cxx;
using support::assert_refused;
using support::bits;
using support::encode;
using columns = std::vector<uint32_t>;
using table = std::vector<std::vector<std::string>>;

// The row, column and delay of each 1 of the matrix.
std::vector<std::array<uint32_t, 3>> ones(const tanner_code *code);
std::string fingerprint(const tanner_code *code);
size_t girth_of(const tanner_cxx::code_ptr &code);
columns info_columns(const tanner_code *code);

tanner_cxx::code_ptr from_rows(const std::vector<bits> &rows);
std::vector<bits> random_rows(size_t rows, size_t width, double density, std::mt19937 &random);

// H(D) as text. Each entry has up to two terms, with delays up to `memory`.
std::string random_polynomials(size_t rows, size_t width, unsigned memory, std::mt19937 &random);

// Whether frames, or a stream that zeros follow, satisfy every check. Takes all columns.
bool satisfies(const tanner_code *code, const bits &word);

// Asserts that `sent` is whole frames or instants that begin with the message in their
// information columns and can be completed to a codeword.
void assert_encodes(const tanner_code *code, const bits &message, const bits &sent);
void assert_encodes_random(const tanner_code *code, size_t units, std::mt19937 &random);

// The words of each line that has any and is no comment.
table read_table(const std::string &path);

// A folder for the files of one test.
class scratch
{
public:
    scratch();
    scratch(const scratch &) = delete;
    ~scratch();
    std::string operator/(const std::string &name) const { return d_path + "/" + name; }

private:
    std::string d_path;
};

} // namespace matrices

#endif
