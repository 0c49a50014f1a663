// SPDX-License-Identifier: GPL-3.0-or-later
// The keys and values of tags, and a fast way to write many.
#ifndef TANNER_BLOCKS_BASE_TAGS_H
#define TANNER_BLOCKS_BASE_TAGS_H

#include <gnuradio/buffer.h>

#include <climits>
#include <vector>

namespace gr::tanner
{

// An empty name gives a key that no tag has.
inline pmt::pmt_t key_named(const std::string &name)
{
    return name.empty() ? pmt::PMT_NIL : pmt::intern(name);
}

// Whether a key is one of those that a radio's sink obeys, such as tx_sob and tx_time.
inline bool is_for_radio(const pmt::pmt_t &key)
{
    return pmt::is_symbol(key) && pmt::symbol_to_string(key).rfind("tx_", 0) == 0;
}

// A count as an integer of PMT. That is a long, which on a 32-bit system holds only minutes of
// samples, so a larger count becomes a uint64.
inline pmt::pmt_t from_count(uint64_t count)
{
    return count <= LONG_MAX ? pmt::from_long(static_cast<long>(count)) : pmt::from_uint64(count);
}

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
        tag.value = from_count(change(length_in(tag.value)));
}

// Copies of the result count no references. Only for a PMT that is never freed: a symbol or a
// boolean.
inline pmt::pmt_t uncounted(const pmt::pmt_t &immortal)
{
    return {pmt::pmt_t(), immortal.get()};
}

// Small numbers are made only once, and count no references.
pmt::pmt_t number_for_tag(uint32_t number);

// A block's own tags on their way out. Short frames bring millions a second, and adding each by
// add_item_tag() would take a lock, a search of the buffer's tree and six atomic counts.
class tag_queue
{
public:
    // Offsets must not fall.
    void add(uint64_t offset, const pmt::pmt_t &key, const pmt::pmt_t &value)
    {
        d_tags.push_back({offset, key, value});
    }

    // Writes the tags before offset `end`, of which `first` is the buffer's next item.
    void write(buffer &to, uint64_t first, uint64_t end, const pmt::pmt_t &source);

    // Moves those beyond `last` onto it.
    void limit(uint64_t last);

    size_t size() const { return d_tags.size(); }
    const pmt::pmt_t &first_key() const { return d_tags.front().key; }
    void clear() { d_tags.clear(); }

private:
    struct entry {
        uint64_t offset;
        pmt::pmt_t key, value;
    };

    std::vector<entry> d_tags;
};

} // namespace gr::tanner

#endif
