// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_BLOCKS_CODING_CODE_BANK_H
#define TANNER_BLOCKS_CODING_CODE_BANK_H

#include <gnuradio/tanner/code.h>
#include <pmt/pmt.h>

#include <algorithm>
#include <functional>
#include <list>
#include <stdexcept>

namespace gr::tanner
{

// The codes that tags have switched a block to, each with its encoder or decoder, so that going
// back to one costs nothing.
template <class Core>
class code_bank
{
public:
    // `make` throws for a code that the block cannot use.
    code_bank(const code &first, Core core, std::function<Core(const code &)> make)
        : d_first(first), d_make(std::move(make))
    {
        d_entries.push_back({pmt::PMT_NIL, first, std::move(core)});
    }

    const code &present_code() const { return d_entries.front().its_code; }
    auto *core() const { return d_entries.front().core.get(); }

    // Switches to the code that a tag's value names, after calling `leave`, unless that is
    // the present one. Throws, and changes nothing, if it cannot be had.
    void choose(const pmt::pmt_t &name, const std::function<void()> &leave)
    {
        if (!pmt::is_symbol(name))
            throw std::invalid_argument("the value must be a symbol: a built-in name or a path");
        auto found = std::find_if(d_entries.begin(), d_entries.end(),
                                  [&](const entry &e) { return e.asked_as == name; });
        if (found == d_entries.end()) {
            const std::string text = pmt::symbol_to_string(name);
            found = entry_for(text == name_of(d_first) ? d_first : code(text));
            found->asked_as = name;
        }
        if (found == d_entries.begin())
            return;
        leave();
        use(found);
    }

    void go_back_to_first() { use(entry_for(d_first)); }
    // Makes another code the first, and forgets all the others.
    void start_over(const code &first, Core core)
    {
        d_entries.clear();
        d_entries.push_back({pmt::PMT_NIL, first, std::move(core)});
        d_first = first;
    }
    const code &first_code() const { return d_first; }
    // After the options have changed.
    void forget_others() { d_entries.erase(std::next(d_entries.begin()), d_entries.end()); }

private:
    static constexpr size_t most_codes = 32;

    struct entry {
        pmt::pmt_t asked_as;
        code its_code;
        Core core;
    };
    using iterator = typename std::list<entry>::iterator;

    static std::string name_of(const code &named) { return tanner_code_name(named.get()); }

    iterator entry_for(const code &wanted)
    {
        const auto found = std::find_if(d_entries.begin(), d_entries.end(), [&](const entry &e) {
            return name_of(e.its_code) == name_of(wanted);
        });
        return found != d_entries.end()
                   ? found
                   : d_entries.insert(found, {pmt::PMT_NIL, wanted, d_make(wanted)});
    }

    void use(iterator chosen)
    {
        d_entries.splice(d_entries.begin(), d_entries, chosen);
        if (d_entries.size() > most_codes)
            d_entries.pop_back();
    }

    code d_first;
    const std::function<Core(const code &)> d_make;
    std::list<entry> d_entries; // The latest in use comes first.
};

} // namespace gr::tanner

#endif
