// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/control.h"

#include <locale>
#include <sstream>
#include <stdexcept>

namespace gr::tanner
{
namespace
{

bool is_setting(const pmt::pmt_t &item)
{
    return pmt::is_pair(item) && pmt::is_symbol(pmt::car(item));
}

std::string text_of(const std::string &name, const pmt::pmt_t &value)
{
    if (pmt::is_symbol(value))
        return pmt::symbol_to_string(value);
    if (pmt::is_bool(value))
        return pmt::to_bool(value) ? "on" : "off";
    if (pmt::is_integer(value))
        return std::to_string(pmt::to_long(value));
    if (pmt::is_uint64(value))
        return std::to_string(pmt::to_uint64(value));
    if (!pmt::is_real(value))
        throw std::invalid_argument(name + ": the value must be a symbol, a number or a boolean");
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(9);
    text << pmt::to_double(value);
    return text.str();
}

} // namespace

option_map read_control(const pmt::pmt_t &message)
{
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
