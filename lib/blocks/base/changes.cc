// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/changes.h"

#include <algorithm>

namespace gr::tanner
{

const pmt::pmt_t &announcement::key()
{
    static const pmt::pmt_t key = pmt::mp("change");
    return key;
}

std::optional<announcement> announcement::read(const pmt::pmt_t &value)
{
    constexpr size_t fields = 5;
    if (!pmt::is_tuple(value) || pmt::length(value) != fields)
        return std::nullopt;
    const auto field = [&](size_t index) { return pmt::tuple_ref(value, index); };
    if (!pmt::is_symbol(field(0)) || !pmt::is_symbol(field(1)) || !pmt::is_integer(field(2)) ||
        !pmt::is_bool(field(3)) || !pmt::is_integer(field(4)))
        return std::nullopt;
    return announcement{pmt::symbol_to_string(field(0)), pmt::symbol_to_string(field(1)),
                        pmt::to_long(field(2)), pmt::to_bool(field(3)), pmt::to_long(field(4))};
}

pmt::pmt_t announcement::written() const
{
    return pmt::make_tuple(pmt::intern(setting), pmt::intern(value), pmt::from_long(sender),
                           pmt::from_bool(is_first), pmt::from_long(lag));
}

void live_settings::add(const std::string &name, const std::string &value, action adopt,
                        opener open)
{
    d_settings[name] = {value, value, {{value, std::move(adopt)}}, std::move(open), {}, {}};
}

void live_settings::setting::learn(const std::string &text, action adopt)
{
    constexpr size_t most_known = 32;
    for (auto old = known.begin(); known.size() >= most_known;)
        old = old->first == wanted || old->first == value ? std::next(old) : known.erase(old);
    known[text] = std::move(adopt);
}

void live_settings::request(const std::string &name, const std::string &value, action adopt)
{
    setting &changed = d_settings.at(name);
    changed.learn(value, std::move(adopt));
    changed.wanted = value;
}

bool live_settings::has_due() const
{
    return std::any_of(d_settings.begin(), d_settings.end(),
                       [](const auto &named) { return named.second.is_due(); });
}

void live_settings::take_due(const std::function<void(const action &)> &adopt)
{
    for (auto &[name, each] : d_settings) {
        if (each.is_due()) {
            each.value = each.wanted;
            adopt(each.known.at(each.wanted));
        }
    }
}

void live_settings::announce(long sender, const std::function<void(const pmt::pmt_t &)> &write)
{
    for (auto &[name, each] : d_settings) {
        if (each.announced != each.value)
            write(announcement{name, each.value, sender, !each.announced}.written());
        each.announced = each.value;
    }
}

void live_settings::follow(const announcement &heard,
                           const std::function<void(const action &)> &adopt)
{
    const auto found = d_settings.find(heard.setting);
    if (found == d_settings.end())
        return;
    setting &named = found->second;
    if (heard.is_first && named.known.count(heard.value))
        named.sender = heard.sender;
    if (named.sender != heard.sender)
        return;
    named.announced = heard.value;
    if (named.value == heard.value)
        return;
    if (!named.known.count(heard.value))
        named.learn(heard.value, named.open(heard.value));
    adopt(named.known.at(heard.value));
    named.value = heard.value;
}

bool live_settings::follows(const announcement &heard) const
{
    const auto found = d_settings.find(heard.setting);
    return found != d_settings.end() && found->second.sender == heard.sender;
}

void live_settings::begin_run()
{
    for (auto &[name, each] : d_settings) {
        each.announced.reset();
        each.sender.reset();
    }
}

} // namespace gr::tanner
