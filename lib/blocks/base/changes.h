// SPDX-License-Identifier: GPL-3.0-or-later
// Settings that both ends of a link must change at the same item: code, mask and constellation.
//
// A setter reaches the two ends at once, while items of the old setting lie between them. So the
// sending block can announce each value in a tag `change`, the first on its first item. A receiving
// block that has the first value too follows that sender from then on, and changes at its tags.
#ifndef TANNER_BLOCKS_BASE_CHANGES_H
#define TANNER_BLOCKS_BASE_CHANGES_H

#include <gnuradio/tags.h>

#include <functional>
#include <map>
#include <optional>

namespace gr::tanner
{

// The value of a tag `change`.
struct announcement {
    std::string setting, value;
    long sender = 0;
    bool is_first = false;
    long lag = 0; // On a symbol: how many of its bits come before the change.

    static const pmt::pmt_t &key();
    static std::optional<announcement> read(const pmt::pmt_t &value);
    static std::optional<announcement> in(const tag_t &tag)
    {
        return tag.key == key() ? read(tag.value) : std::nullopt;
    }
    pmt::pmt_t written() const;
};

class live_settings
{
public:
    using action = std::function<void()>;
    // Makes the action for a value that no setter has given. It may throw.
    using opener = std::function<action(const std::string &)>;

    // `adopt` would bring the first value back.
    void add(const std::string &name, const std::string &value, action adopt, opener open);
    void request(const std::string &name, const std::string &value, action adopt);

    bool has_due() const;
    // Calls `adopt` with the action of each change that no sender will announce.
    void take_due(const std::function<void(const action &)> &adopt);

    // Calls `write` with each value that has not been announced in this run.
    void announce(long sender, const std::function<void(const pmt::pmt_t &)> &write);
    // Calls `adopt` if the tag changes a setting that follows its sender. It may throw.
    void follow(const announcement &heard, const std::function<void(const action &)> &adopt);
    bool follows(const announcement &heard) const;

    void begin_run();

private:
    struct setting {
        std::string value, wanted;
        std::map<std::string, action> known;
        opener open;
        std::optional<std::string> announced; // By this block, or by the sender that it follows.
        std::optional<long> sender;

        void learn(const std::string &text, action adopt);
        // A tag can outrun the setter, and name a value that only the setter can supply.
        bool is_due() const { return wanted != value && (!sender || wanted == announced); }
    };

    std::map<std::string, setting> d_settings;
};

} // namespace gr::tanner

#endif
