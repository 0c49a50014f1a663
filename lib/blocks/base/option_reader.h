// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_BASE_OPTION_READER_H
#define TANNER_BLOCKS_BASE_OPTION_READER_H

#include "blocks/base/tags.h"

#include <gnuradio/logger.h>
#include <gnuradio/tanner/options.h>

#include <cmath>
#include <locale>
#include <optional>
#include <sstream>

namespace gr::tanner
{

// The parser of the options that blocks have beside those of the core's table. It hands them out
// one by one, and remembers their names for the message that refuses an unknown one.
class option_reader
{
public:
    option_reader(option_map options) : d_options(std::move(options)) {}

    std::optional<std::string> text(const std::string &name)
    {
        d_names += (d_names.empty() ? "" : ", ") + name;
        const auto found = d_options.extract(name);
        return found ? std::optional(found.mapped()) : std::nullopt;
    }

    // The key of a tag, which the option `name`_key can rename to suit other blocks.
    pmt::pmt_t key(const std::string &name, const std::string &usual)
    {
        return key_named(text(name + "_key").value_or(usual));
    }
    pmt::pmt_t key(const std::string &name) { return key(name, name); }

    // A switch that is off unless it is given.
    bool is_on(const std::string &name)
    {
        const std::string given = text(name).value_or("");
        if (!given.empty() && given != "on" && given != "off")
            throw std::invalid_argument(
                fmt::format("{}: found '{:.60}'; use on or off", name, given));
        return given == "on";
    }

    template <class Number>
    Number number(const std::string &name, Number usual, Number least, Number most)
    {
        const auto given = text(name);
        return given ? parse(name, *given, least, most) : usual;
    }

    // NaN stands for "auto", here and in noise_power_text().
    double noise_power(double usual)
    {
        const auto given = text("noise_power");
        return !given ? usual : *given == "auto" ? NAN : parse("noise_power", *given, 0.0, 1e38);
    }

    template <class Number>
    static Number parse(const std::string &name, const std::string &text, Number least, Number most)
    {
        // A stream would wrap a negative number into an unsigned type.
        using signed_type = std::conditional_t<std::is_integral_v<Number>, int64_t, Number>;
        std::istringstream digits(text);
        digits.imbue(std::locale::classic());
        signed_type value{};
        if (!(digits >> value) || !digits.eof() || value < static_cast<signed_type>(least) ||
            value > static_cast<signed_type>(most))
            throw std::invalid_argument(
                fmt::format("{}: found '{:.60}'; use a {}number from {} to {}", name, text,
                            std::is_integral_v<Number> ? "whole " : "", least, most));
        return static_cast<Number>(value);
    }

    // The names that were asked for, with commas between.
    const std::string &names() const { return d_names; }
    // The options that nobody asked for, which are for the core to take or refuse.
    const option_map &rest() const { return d_options; }

    void refuse_the_rest() const
    {
        if (!d_options.empty())
            throw std::invalid_argument("'" + d_options.begin()->first +
                                        "' is not an option; there are " + d_names);
    }

private:
    option_map d_options;
    std::string d_names;
};

inline std::string noise_power_text(double power)
{
    return std::isnan(power) ? "auto" : fmt::format("{}", power);
}

} // namespace gr::tanner

#endif
