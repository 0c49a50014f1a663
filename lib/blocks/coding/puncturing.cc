// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/depuncturer.h>
#include <gnuradio/tanner/puncturer.h>

#include "blocks/base/converter.h"
#include "blocks/coding/rates.h"

namespace gr::tanner
{
namespace
{

// The mask starts again at frame_start and after burst_end.
class masked_converter : public converter
{
protected:
    masked_converter(size_t item_size, uint64_t produced, uint64_t consumed,
                     tanner_cxx::pattern_ptr pattern, option_reader keys)
        : converter(item_size, produced, consumed), d_pattern(std::move(pattern))
    {
        obey_stream_tags(keys);
        keys.refuse_the_rest();
    }

    const tanner_cxx::pattern_ptr d_pattern;
};

class puncturer_impl : public puncturer, public masked_converter
{
public:
    puncturer_impl(tanner_cxx::pattern_ptr pattern, mask_period mask, const option_map &keys)
        : gr::block("tanner_puncturer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          masked_converter(sizeof(uint8_t), mask.sent, mask.length, std::move(pattern), keys)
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

class depuncturer_impl : public depuncturer, public masked_converter
{
public:
    depuncturer_impl(tanner_cxx::pattern_ptr pattern, mask_period mask, const option_map &keys)
        : gr::block("tanner_depuncturer", stream_of<float>(), stream_of<float>()),
          masked_converter(sizeof(float), mask.length, mask.sent, std::move(pattern), keys)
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
    auto pattern = tanner_cxx::make_pattern(mask);
    const mask_period period = period_of(pattern.get());
    return std::make_shared<Block>(std::move(pattern), period, keys);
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
