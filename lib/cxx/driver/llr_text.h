// SPDX-License-Identifier: GPL-3.0-or-later
// LLRs as people and their programs print them.
#ifndef TANNER_CXX_DRIVER_LLR_TEXT_H
#define TANNER_CXX_DRIVER_LLR_TEXT_H

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tanner_cxx
{

// Reads decimal numbers between blanks, commas, semicolons, quotes and brackets, in pieces of any
// size and in constant memory. Comments begin with #, %, // or a fence of Markdown. Before the
// first number there may be a title without numbers, or a name before = or (. Anything else is
// refused with its line, and so are a missing value and what may be a decimal comma.
class llr_text
{
public:
    static constexpr size_t longest_word = 100;

    explicit llr_text(std::string name) : d_name(std::move(name)) {}

    // These two append to `llrs`.
    void push(std::string_view bytes, std::vector<float> &llrs);
    void finish(std::vector<float> &llrs);

private:
    void take(char c, std::vector<float> &llrs);
    void take_comma(std::vector<float> &llrs);
    void end_word(std::vector<float> &llrs);
    void take_number(const std::string &word, std::vector<float> &llrs);
    void end_cell();
    void end_line();
    [[noreturn]] void refuse_word(const std::string &word, const char *remedy) const;

    std::string d_name, d_word;
    std::string d_title; // A word of this line that is no number.
    uint64_t d_line = 1;
    char d_last = 0, d_opener = 0; // The latest character, and the one before the word.
    bool d_in_comment = false;
    bool d_in_list = false;   // This word follows a comma, with no blank between.
    bool d_has_begun = false; // There has been a number.
    bool d_line_has_number = false, d_cell_is_empty = true, d_has_gap = false;
    bool d_has_columns = false; // A header names several.
};

} // namespace tanner_cxx

#endif
