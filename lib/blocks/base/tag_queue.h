// SPDX-License-Identifier: GPL-3.0-or-later
// A block's own tags on their way out. Short frames bring millions a second, and adding each by
// add_item_tag() would take a lock, a search of the buffer's tree and six atomic counts.
#ifndef TANNER_BLOCKS_BASE_TAG_QUEUE_H
#define TANNER_BLOCKS_BASE_TAG_QUEUE_H

#include <gnuradio/buffer.h>

#include <vector>

namespace gr::tanner
{

// Copies of the result keep no count. Only for a PMT that is never freed: a symbol or a boolean.
inline pmt::pmt_t uncounted(const pmt::pmt_t &immortal)
{
    return {pmt::pmt_t(), immortal.get()};
}

// The usual ones are made only once, and keep no count.
pmt::pmt_t number_for_tag(uint32_t number);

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
