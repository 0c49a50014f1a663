// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/depuncturer.h>
#include <gnuradio/tanner/puncturer.h>

#include "blocks/coding.h"
#include "blocks/converter.h"

namespace gr::tanner
{
namespace
{

class puncturer_impl : public puncturer, public converter
{
public:
    puncturer_impl(tanner_cxx::pattern_ptr pattern, turn mask)
        : gr::block("tanner_puncturer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          converter(sizeof(uint8_t), mask.sent, mask.length), d_pattern(std::move(pattern))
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

    const tanner_cxx::pattern_ptr d_pattern;
};

class depuncturer_impl : public depuncturer, public converter
{
public:
    depuncturer_impl(tanner_cxx::pattern_ptr pattern, turn mask)
        : gr::block("tanner_depuncturer", stream_of<float>(), stream_of<float>()),
          converter(sizeof(float), mask.length, mask.sent), d_pattern(std::move(pattern))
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
        return tanner_pattern_position(d_pattern.get(), received);
    }

    const tanner_cxx::pattern_ptr d_pattern;
};

template <class Block>
std::shared_ptr<Block> make_with_pattern(const std::string &mask)
{
    auto pattern = tanner_cxx::make_pattern(mask);
    const turn one_turn = turn_of(pattern.get());
    return std::make_shared<Block>(std::move(pattern), one_turn);
}

} // namespace

puncturer::sptr puncturer::make(const std::string &pattern)
{
    return make_with_pattern<puncturer_impl>(pattern);
}

depuncturer::sptr depuncturer::make(const std::string &pattern)
{
    return make_with_pattern<depuncturer_impl>(pattern);
}

} // namespace gr::tanner
