// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/control.h"

#include <locale>
#include <sstream>

namespace gr::tanner
{
namespace
{

bool is_setting(const pmt::pmt_t &item)
{
    return pmt::is_pair(item) && pmt::is_symbol(pmt::car(item));
}

std::string text_of_number(const std::string &name, const pmt::pmt_t &value)
{
    if (pmt::is_integer(value))
        return std::to_string(pmt::to_long(value));
    if (pmt::is_uint64(value))
        return std::to_string(pmt::to_uint64(value));
    if (!pmt::is_real(value))
        throw std::invalid_argument(name + ": the value must be a symbol, a boolean, a number or a "
                                           "list of numbers");
    return option_text(pmt::to_double(value));
}

// Python's lists, tuples and arrays each arrive as another kind of PMT.
std::vector<pmt::pmt_t> entries_of(const pmt::pmt_t &value)
{
    std::vector<pmt::pmt_t> entries;
    const bool is_list = pmt::is_pair(value);
    if (!is_list && !pmt::is_vector(value) && !pmt::is_tuple(value) && !pmt::is_f32vector(value) &&
        !pmt::is_f64vector(value))
        return {value};
    for (size_t i = 0; i < pmt::length(value); i++) {
        if (pmt::is_f32vector(value))
            entries.push_back(pmt::from_double(pmt::f32vector_ref(value, i)));
        else if (pmt::is_f64vector(value))
            entries.push_back(pmt::from_double(pmt::f64vector_ref(value, i)));
        else if (pmt::is_tuple(value))
            entries.push_back(pmt::tuple_ref(value, i));
        else
            entries.push_back(is_list ? pmt::nth(i, value) : pmt::vector_ref(value, i));
    }
    return entries;
}

std::string text_of(const std::string &name, const pmt::pmt_t &value)
{
    if (pmt::is_symbol(value))
        return pmt::symbol_to_string(value);
    if (pmt::is_bool(value))
        return option_text(pmt::to_bool(value));
    std::string text;
    for (const pmt::pmt_t &entry : entries_of(value))
        text.append(text.empty() ? "" : ",").append(text_of_number(name, entry));
    return text;
}

} // namespace

std::string option_text(bool value)
{
    return value ? "on" : "off";
}

std::string option_text(int value)
{
    return std::to_string(value);
}

std::string option_text(long value)
{
    return std::to_string(value);
}

std::string option_text(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(9);
    text << value;
    return text.str();
}

std::string option_text(const char *value)
{
    return value;
}

std::string option_text(const std::string &value)
{
    return value;
}

std::string option_text(const std::vector<int> &values)
{
    return option_text(std::vector<double>(values.begin(), values.end()));
}

std::string option_text(const std::vector<long> &values)
{
    return option_text(std::vector<double>(values.begin(), values.end()));
}

std::string option_text(const std::vector<double> &values)
{
    std::string text;
    for (const double value : values)
        text.append(text.empty() ? "" : ",").append(option_text(value));
    return text;
}

option_map read_control(const pmt::pmt_t &message, const char *main_option)
{
    if (main_option && !pmt::is_pair(message) && !pmt::is_null(message))
        return {{main_option, text_of(main_option, message)}};
    option_map options;
    pmt::pmt_t rest = is_setting(message) ? pmt::list1(message) : message;
    for (; pmt::is_pair(rest) && is_setting(pmt::car(rest)); rest = pmt::cdr(rest)) {
        const std::string name = pmt::symbol_to_string(pmt::caar(rest));
        options.emplace(name, text_of(name, pmt::cdar(rest)));
    }
    if (!pmt::is_null(rest))
        throw std::invalid_argument("send a dictionary of options, or one (name . value) pair");
    return options;
}

} // namespace gr::tanner
