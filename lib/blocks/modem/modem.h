// SPDX-License-Identifier: GPL-3.0-or-later
// What the blocks between a code and a radio share.
#ifndef TANNER_BLOCKS_MODEM_MODEM_H
#define TANNER_BLOCKS_MODEM_MODEM_H

#include "blocks/base/coding.h"
#include "blocks/base/converter.h"
#include "blocks/base/keys.h"
#include "cxx/modem.h"

#include <locale>
#include <sstream>

namespace gr::tanner
{

// Hands out a block's options one by one, and refuses those that nobody asked for.
class option_reader
{
public:
    explicit option_reader(option_map options) : d_options(std::move(options)) {}

    std::optional<std::string> text(const std::string &name)
    {
        d_known += (d_known.empty() ? "" : ", ") + name;
        const auto found = d_options.extract(name);
        return found ? std::optional(found.mapped()) : std::nullopt;
    }

    pmt::pmt_t key(const std::string &name, const std::string &usual)
    {
        return key_named(text(name + "_key").value_or(usual));
    }
    pmt::pmt_t key(const std::string &name) { return key(name, name); }

    template <class Number>
    Number number(const std::string &name, Number usual, Number least, Number most)
    {
        const auto given = text(name);
        return given ? parse(name, *given, least, most) : usual;
    }

    template <class Number>
    static Number parse(const std::string &name, const std::string &text, Number least, Number most)
    {
        std::istringstream words(text);
        words.imbue(std::locale::classic());
        Number value{};
        if (!(words >> value) || !words.eof() || value < least || value > most)
            throw std::invalid_argument(
                fmt::format("{}: found '{:.60}'; use a {}number from {} to {}", name, text,
                            std::is_integral_v<Number> ? "whole " : "", least, most));
        return value;
    }

    void refuse_the_rest() const
    {
        if (!d_options.empty())
            throw std::invalid_argument("'" + d_options.begin()->first + "' is not one of " +
                                        d_known);
    }

private:
    option_map d_options;
    std::string d_known;
};

// The value of a length tag; 0 if it is none.
inline uint64_t length_in(const pmt::pmt_t &value)
{
    if (pmt::is_uint64(value))
        return pmt::to_uint64(value);
    return pmt::is_integer(value) ? std::max(pmt::to_long(value), 0L) : 0;
}

// Replaces the value of a length tag with `change(length)`.
template <class Change>
void change_length(tag_t &tag, const pmt::pmt_t &key, Change change)
{
    if (tag.key == key && length_in(tag.value) > 0)
        tag.value = pmt::from_long(static_cast<long>(change(length_in(tag.value))));
}

template <class... Values>
tanner_outcome warning(tanner_error *err, fmt::format_string<Values...> format, Values &&...values)
{
    if (err)
        *fmt::format_to_n(err->message, sizeof err->message - 1, format,
                          std::forward<Values>(values)...)
             .out = '\0';
    return TANNER_WARNING;
}

// Cuts a stream into groups of `size` items, and holds a partial one until the next call.
template <class Item>
class grouper
{
public:
    explicit grouper(size_t size) : d_size(size) {}

    // Calls `use(items, groups)` with whole groups.
    template <class Use>
    void push(const void *input, size_t count, Use use)
    {
        auto items = static_cast<const Item *>(input);
        const Item *const end = items + count;
        if (!d_held.empty()) {
            items += std::min(count, d_size - d_held.size());
            d_held.insert(d_held.end(), static_cast<const Item *>(input), items);
            if (d_held.size() < d_size)
                return;
            fill(use);
        }
        const size_t groups = static_cast<size_t>(end - items) / d_size;
        if (groups > 0)
            use(items, groups);
        d_held.assign(items + groups * d_size, end);
    }

    // Makes the partial group whole with zeros, and uses it.
    template <class Use>
    void fill(Use use)
    {
        if (d_held.empty())
            return;
        d_held.resize(d_size);
        use(d_held.data(), 1);
        drop();
    }

    void drop() { d_held.clear(); }
    size_t held() const { return d_held.size(); }
    size_t size() const { return d_size; }

private:
    const size_t d_size;
    std::vector<Item> d_held;
};

} // namespace gr::tanner

#endif
