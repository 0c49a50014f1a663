// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/tags.h"

#include <algorithm>
#include <array>

namespace gr::tanner
{
namespace
{

constexpr uint32_t usual_numbers = 1024;

// A buffer shows its tags to derived classes. Should a later GNU Radio not, the second form is
// used.
struct tag_access : buffer {
    template <class Self = tag_access>
    static auto add(buffer &to, const tag_t &tag, int) -> decltype(&Self::d_item_tags, void())
    {
        auto &tags = to.*&Self::d_item_tags;
        tags.emplace_hint(tags.end(), tag.offset, tag);
    }

    static void add(buffer &to, const tag_t &tag, long)
    {
        to.mutex()->unlock();
        to.add_item_tag(tag);
        to.mutex()->lock();
    }
};

} // namespace

pmt::pmt_t number_for_tag(uint32_t number)
{
    // Never freed, since tags may outlive every block.
    static const auto *const usual = [] {
        auto *const all = new std::array<pmt::pmt_t, usual_numbers>;
        for (uint32_t i = 0; i < usual_numbers; i++)
            (*all)[i] = pmt::from_long(i);
        return all;
    }();
    return number < usual_numbers ? uncounted((*usual)[number]) : pmt::from_long(number);
}

void tag_queue::write(buffer &to, uint64_t first, uint64_t end, const pmt::pmt_t &source)
{
    if (d_tags.empty())
        return;
    tag_t tag;
    tag.srcid = source;
    auto next = d_tags.begin();
    const gr::thread::scoped_lock lock(*to.mutex());
    for (; next != d_tags.end() && next->offset < end; ++next) {
        tag.offset = std::max(next->offset, first) - first + to.nitems_written();
        tag.key = std::move(next->key);
        tag.value = std::move(next->value);
        tag_access::add(to, tag, 0);
    }
    d_tags.erase(d_tags.begin(), next);
}

void tag_queue::limit(uint64_t last)
{
    for (auto tag = d_tags.rbegin(); tag != d_tags.rend() && tag->offset > last; ++tag)
        tag->offset = last;
}

} // namespace gr::tanner
