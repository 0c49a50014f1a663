// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/depuncturer.h>
#include <gnuradio/tanner/puncturer.h>

#include "blocks/base/converter.h"
#include "blocks/coding/rates.h"

namespace gr::tanner
{
namespace
{

// The mask starts again at frame_start, after burst_end, and where an encoder announces a change.
template <class Interface>
class masked_converter : public Interface, public converter
{
public:
    void set_pattern(const std::string &pattern) final
    {
        const auto adopt = adopting(pattern);
        const std::lock_guard lock(d_mutex);
        request_change("pattern", pattern, adopt);
    }

protected:
    static constexpr bool punctures = std::is_same_v<Interface, puncturer>;

    masked_converter(const std::string &pattern, mask_period mask, option_reader keys)
        : converter(punctures ? sizeof(uint8_t) : sizeof(float),
                    punctures ? mask.sent : mask.length, punctures ? mask.length : mask.sent),
          d_pattern(tanner_cxx::make_pattern(pattern))
    {
        obey_stream_tags(keys);
        obey_tags(announcement::key(), [this](const pmt::pmt_t &value) {
            const auto heard = announcement::read(value);
            if (heard && !heard->is_first &&
                (heard->setting == "code" || heard->setting == "puncture"))
                end_stream();
        });
        d_live.add("pattern", pattern, adopting(pattern),
                   [this](const std::string &other) { return adopting(other); });
        if (!punctures)
            follow_changes();
        else if (keys.is_on("announce"))
            announce_changes();
        keys.refuse_the_rest();
    }

    std::shared_ptr<const tanner_pattern> d_pattern;

private:
    live_settings::action adopting(const std::string &pattern)
    {
        const std::shared_ptr<const tanner_pattern> made = tanner_cxx::make_pattern(pattern);
        return [this, made] { d_pattern = made; };
    }

    uint64_t items_to_boundary(uint64_t position) const final
    {
        const mask_period mask = period_of(d_pattern.get());
        const uint64_t items = punctures ? mask.length : mask.sent;
        return (items - position % items) % items;
    }
};

class puncturer_impl : public masked_converter<puncturer>
{
public:
    puncturer_impl(const std::string &pattern, mask_period mask, const option_map &keys)
        : gr::block("tanner_puncturer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          masked_converter(pattern, mask, keys)
    {
    }

private:
    void push(const void *items, size_t count, uint64_t position) override
    {
        void *sent = append(output_index(position + count) - output_index(position));
        tanner_puncture(d_pattern.get(), position, static_cast<const uint8_t *>(items), count,
                        static_cast<uint8_t *>(sent));
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_pattern_index(d_pattern.get(), position);
    }
};

class depuncturer_impl : public masked_converter<depuncturer>
{
public:
    depuncturer_impl(const std::string &pattern, mask_period mask, const option_map &keys)
        : gr::block("tanner_depuncturer", stream_of<float>(), stream_of<float>()),
          masked_converter(pattern, mask, keys)
    {
    }

private:
    void push(const void *items, size_t count, uint64_t received) override
    {
        const uint64_t first = tanner_pattern_reach(d_pattern.get(), received);
        const size_t length = tanner_pattern_reach(d_pattern.get(), received + count) - first;
        tanner_depuncture(d_pattern.get(), first, static_cast<const float *>(items),
                          static_cast<float *>(append(length)), length);
    }

    uint64_t output_index(uint64_t received) const override
    {
        // A frame's first value goes with its first bit, even where that bit is not sent.
        return received == 0 ? 0 : tanner_pattern_position(d_pattern.get(), received);
    }
};

template <class Block>
std::shared_ptr<Block> make_with_pattern(const std::string &mask, const option_map &keys)
{
    return std::make_shared<Block>(mask, period_of(tanner_cxx::make_pattern(mask).get()), keys);
}

} // namespace

puncturer::sptr puncturer::make(const std::string &pattern, const option_map &keys)
{
    return make_with_pattern<puncturer_impl>(pattern, keys);
}

depuncturer::sptr depuncturer::make(const std::string &pattern, const option_map &keys)
{
    return make_with_pattern<depuncturer_impl>(pattern, keys);
}

} // namespace gr::tanner
