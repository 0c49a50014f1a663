// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/llr_text.h"

#include "base/spreadsheet.h"
#include "cxx/driver/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#ifndef __cpp_lib_to_chars
#include <boost/lexical_cast/try_lexical_convert.hpp>
#endif

namespace tanner_cxx
{

namespace
{

constexpr const char *use_numbers =
    "use decimal numbers such as -3.5, and put # before any other text";
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF", no_break_space = "\xC2\xA0",
                           minus_sign = "\xE2\x88\x92";

bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool remove_ending(std::string &word, std::string_view ending)
{
    const size_t at = word.size() - ending.size();
    if (word.size() < ending.size() || word.compare(at, ending.size(), ending) != 0)
        return false;
    word.resize(at);
    return true;
}

// Takes inf and nan too, and C's suffix f.
std::optional<float> to_llr(std::string_view word)
{
    if (word.size() > 1 && word[0] == '+' && word[1] != '-')
        word.remove_prefix(1);
    if (word.size() > 1 && word.back() == 'f' && is_digit(word[word.size() - 2]))
        word.remove_suffix(1);
    double value = 0;
#ifdef __cpp_lib_to_chars
    const char *const end = word.data() + word.size();
    if (const auto read = std::from_chars(word.data(), end, value);
        read.ec != std::errc() || read.ptr != end)
        return std::nullopt;
#else // Some standard libraries have from_chars() only for integers.
    if (!boost::conversion::try_lexical_convert(word.data(), word.size(), value))
        return std::nullopt;
#endif
    constexpr double largest = std::numeric_limits<float>::max();
    return static_cast<float>(std::isfinite(value) ? std::clamp(value, -largest, largest) : value);
}

} // namespace

void llr_text::push(std::string_view bytes, std::vector<float> &llrs)
{
    for (const char c : bytes) {
        take(c, llrs);
        d_last = c;
    }
}

void llr_text::finish(std::vector<float> &llrs)
{
    push("\n", llrs);
    if (!d_has_begun && d_line > 2)
        refuse(d_name, " holds no numbers; ", use_numbers);
}

void llr_text::take(char c, std::vector<float> &llrs)
{
    constexpr std::string_view blanks = " \t\v\f\"'[]{})\x1A";
    if (c == '\0')
        refuse(d_name, ':', d_line,
               ": this is not plain text; save it as UTF-8, or name its type with --input");
    if (c == '\n' || c == '\r') {
        end_word(llrs);
        if (c == '\r' || d_last != '\r')
            end_line();
    } else if (d_in_comment) {
        return;
    } else if (c == ',') {
        take_comma(llrs);
    } else if (c == ';') {
        end_word(llrs);
        end_cell();
    } else if ((c == '=' || c == '(') && !d_has_begun) {
        end_word(llrs);
        d_title.clear();
    } else if (c == ')' && d_opener == '(' && is_digit(d_word[0]) &&
               d_word.find(',') == std::string::npos) {
        refuse_word('(' + d_word + c, "if that is negative, write a minus sign");
    } else if (c == '%' && !d_word.empty()) {
        refuse_word(d_word + c, use_numbers);
    } else if (c == '%' || c == '`' || c == '(' || blanks.find(c) != std::string_view::npos) {
        end_word(llrs);
        d_in_comment |= c == '%' || c == '`';
    } else {
        if (d_word.empty())
            d_opener = d_last;
        d_word += c;
        if (remove_ending(d_word, minus_sign))
            d_word += '-';
        if (remove_ending(d_word, byte_order_mark) || remove_ending(d_word, no_break_space))
            end_word(llrs);
        if (d_word.size() <= longest_word)
            return;
        if (d_word[0] != '#' && d_word[0] != '/')
            refuse_word(d_word, "put blanks or commas between the values");
        end_word(llrs);
    }
}

// A word keeps its first comma until it shows whether that stands in a list or in a number.
void llr_text::take_comma(std::vector<float> &llrs)
{
    if (!d_in_list && !d_word.empty() &&
        d_word.find_first_not_of("+-0123456789") == std::string::npos) {
        d_word += ',';
        return;
    }
    d_in_list = true;
    end_word(llrs);
    end_cell();
    d_in_list = true;
}

void llr_text::end_word(std::vector<float> &llrs)
{
    std::string word = std::exchange(d_word, {});
    const bool in_list = std::exchange(d_in_list, false);
    if (const size_t comma = word.find(','); comma != std::string::npos) {
        if (!in_list && is_digit(word[comma + 1]) && word.find('.') == std::string::npos)
            refuse_word(word, "that may be one number or two, so write a decimal point, or put a "
                              "blank after the comma");
        take_number(word.substr(0, comma), llrs);
        end_cell();
        word.erase(0, comma + 1);
    }
    const size_t comment = std::min(word.find('#'), word.find("//"));
    if (comment != std::string::npos) {
        if (tanner_is_spreadsheet_error(&word[comment]))
            refuse_word(word, "mend that cell, or write 0 for a value that is not known");
        word.resize(comment);
    }
    if (!word.empty())
        take_number(word, llrs);
    d_in_comment |= comment != std::string::npos;
}

void llr_text::take_number(const std::string &word, std::vector<float> &llrs)
{
    const auto llr = to_llr(word);
    if (!llr && (d_has_begun || is_digit(word[0]) || word[0] == '-' || word[0] == '+'))
        refuse_word(word, use_numbers);
    if (!llr) {
        d_has_columns |= d_has_gap || (!d_title.empty() && d_cell_is_empty);
        d_title = word;
        d_cell_is_empty = false;
        return;
    }
    if (!d_title.empty())
        refuse_word(d_title, use_numbers);
    if (d_has_columns && d_line_has_number)
        refuse_word(word, "the header names several columns, so keep only that of the LLRs");
    if (d_has_gap && d_line_has_number)
        refuse_word(word, "a value is missing before it, so write 0 for one that is not known");
    d_has_begun = d_line_has_number = true;
    d_cell_is_empty = d_has_gap = false;
    llrs.push_back(*llr);
}

void llr_text::end_cell()
{
    d_has_gap |= std::exchange(d_cell_is_empty, true);
}

void llr_text::end_line()
{
    d_line++;
    d_title.clear();
    d_in_comment = d_line_has_number = d_has_gap = false;
    d_cell_is_empty = true;
}

void llr_text::refuse_word(const std::string &word, const char *remedy) const
{
    std::string shown = word.substr(0, 30);
    std::replace_if(
        shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
    refuse(d_name, ':', d_line, ": found '", shown, "'; ", remedy);
}

} // namespace tanner_cxx
