// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks that add and find sync markers.
#include <gnuradio/tanner/deframer.h>
#include <gnuradio/tanner/framer.h>

#include "blocks/base/converter.h"
#include "blocks/base/status.h"
#include "cxx/collector.h"
#include "cxx/modem.h"

#include <deque>

namespace gr::tanner
{
namespace
{

// The option `randomizer` says which sequence `randomize` adds.
template <class Core>
void choose_randomizer(bool (*set)(Core *, const char *, tanner_error *), Core *core,
                       bool randomize, option_reader &options)
{
    const auto name = options.text("randomizer");
    if (name && !randomize)
        throw std::invalid_argument("randomizer needs randomize and a fixed length; leave it out");
    if (name)
        tanner_cxx::checked(set, core, name->c_str());
}

class framer_impl : public framer, public converter
{
public:
    framer_impl(size_t length, const std::string &marker, bool randomize, option_reader options)
        : gr::block("tanner_framer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          converter(sizeof(uint8_t), length ? length + tanner_cxx::marker_bits(marker).size() : 1,
                    length ? length : 1),
          d_marker_bits(tanner_cxx::marker_bits(marker).size()),
          d_length_key(options.key("length", length ? "" : "packet_len"))
    {
        const auto lead_in = options.number<size_t>("lead_in", 0, 0, TANNER_MAX_FRAME);
        const auto lead_out = options.number<size_t>("lead_out", 0, 0, TANNER_MAX_FRAME);
        d_core.reset(tanner_cxx::checked(tanner_framer_create, marker.c_str(), length, randomize,
                                         lead_in, lead_out));
        choose_randomizer(tanner_framer_set_randomizer, d_core.get(), randomize, options);
        if (length > 0 && d_length_key != pmt::PMT_NIL)
            throw std::invalid_argument("length_key is for packets; leave it out, or use length 0");
        for (const pmt::pmt_t &key : {options.key("frame_start"), d_length_key})
            obey_tags(key, [this](const pmt::pmt_t &) {
                tanner_error err{};
                log_fault(d_sink.call_with(&err, tanner_framer_realign, d_core.get()), err);
            });
        end_streams_at(options.key("burst_end"));
        options.refuse_the_rest();
    }

private:
    void push(const void *items, size_t count, uint64_t) override
    {
        d_sink.call(tanner_framer_push, d_core.get(), static_cast<const uint8_t *>(items), count);
    }

    tanner_outcome finish(tanner_error *err) override
    {
        return d_sink.call_with(err, tanner_framer_finish, d_core.get());
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_framer_output_index(d_core.get(), position);
    }

    bool pass_tag(tag_t &tag, uint64_t) override
    {
        change_length(tag, d_length_key, [this](uint64_t bits) { return d_marker_bits + bits; });
        return true;
    }

    const size_t d_marker_bits;
    const pmt::pmt_t d_length_key;
    tanner_cxx::framer_ptr d_core;
    tanner_cxx::collector<const uint8_t *, size_t> d_sink{[this](auto bits, size_t count) {
        std::copy_n(bits, count, static_cast<uint8_t *>(append(count)));
    }};
};

class deframer_impl : public deframer, public converter
{
public:
    deframer_impl(size_t length, const std::string &marker, unsigned flags, option_reader options)
        : gr::block("tanner_deframer", stream_of<float>(), stream_of<float>()),
          converter(sizeof(float), 1, 1), d_length(length),
          d_period(length + tanner_cxx::marker_bits(marker).size()),
          d_start_key(options.key("frame_start")), d_end_key(options.key("burst_end")),
          d_core(tanner_cxx::make_deframer(marker, length, flags,
                                           options.number("threshold", 0.0, 0.0, 1.0)))
    {
        choose_randomizer(tanner_deframer_set_randomizer, d_core.get(),
                          flags & TANNER_DEFRAME_RANDOMIZED, options);
        end_streams_at(d_end_key);
        options.refuse_the_rest();
    }

private:
    void begin_run() override { d_tags.clear(); }

    void note_input(size_t items) override { d_searched += items; }

    void after_input(bool has_ended) override
    {
        if (d_searched >= (has_ended ? d_period : patience_items + 4 * d_period) &&
            !std::exchange(d_has_news, true))
            d_logger->warn("no marker was found in {:d} values: the signal is too weak, or the "
                           "sender has another marker or frame length than {:d} bits and {:d}, or "
                           "it is QPSK and the setting qpsk is off",
                           d_searched, d_period - d_length, d_length);
    }

    // Where a frame lies is known only once it has come, so its tags wait here.
    bool pass_tag(tag_t &tag, uint64_t position) override
    {
        if (tag.key == d_start_key || d_length == 0)
            return tag.key != d_start_key;
        d_tags.push_back(tag);
        d_tags.back().offset = position;
        return false;
    }

    void receive(const tanner_found &found)
    {
        d_has_news |= found.is_start;
        if (found.is_start && d_start_key != pmt::PMT_NIL)
            tag_next(d_start_key, pmt::from_double(found.correlation));
        if (d_length > 0) {
            tag_next(d_locked_key, pmt::from_bool(found.locked));
            thin_out(found.position - (d_period - d_length));
        }
        size_t done = 0;
        const auto copy_until = [&](size_t end) {
            std::copy(found.soft + done, found.soft + end,
                      static_cast<float *>(append(end - done)));
            done = end;
        };
        for (; !d_tags.empty() && d_tags.front().offset < found.position + found.count;
             d_tags.pop_front()) {
            const tag_t &tag = d_tags.front();
            copy_until(tag.key == d_end_key
                           ? found.count - 1
                           : std::max<size_t>(done, std::max(tag.offset, found.position) -
                                                        found.position));
            tag_next(tag.key, tag.value);
        }
        copy_until(found.count);
    }

    // Of the tags before `position`, which no frame will hold, keeps the latest of each key.
    void thin_out(uint64_t position)
    {
        std::deque<tag_t> kept;
        for (; !d_tags.empty() && d_tags.front().offset < position; d_tags.pop_front()) {
            const pmt::pmt_t &key = d_tags.front().key;
            kept.erase(std::remove_if(kept.begin(), kept.end(),
                                      [&](const tag_t &tag) { return tag.key == key; }),
                       kept.end());
            if (key != d_end_key)
                kept.push_back(d_tags.front());
        }
        d_tags.insert(d_tags.begin(), kept.begin(), kept.end());
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        d_sink.call(tanner_deframer_push, d_core.get(), static_cast<const float *>(items), count);
        thin_out(position + count - std::min<uint64_t>(position + count, 2 * d_period));
    }

    tanner_outcome finish(tanner_error *err) override
    {
        const tanner_outcome outcome = d_sink.call_with(err, tanner_deframer_finish, d_core.get());
        thin_out(UINT64_MAX);
        for (tag_t &tag : d_tags)
            tag.offset = 0;
        return outcome;
    }

    uint64_t output_index(uint64_t position) const override { return position; }

    const size_t d_length, d_period;
    const pmt::pmt_t d_start_key, d_end_key, d_locked_key = pmt::mp("locked");
    const tanner_cxx::deframer_ptr d_core;
    tanner_cxx::collector<const tanner_found *> d_sink{[this](auto found) { receive(*found); }};
    uint64_t d_searched = 0;
    bool d_has_news = false;  // A marker has been found, or the lack of one logged.
    std::deque<tag_t> d_tags; // Their offsets are positions in the input.
};

} // namespace

framer::sptr framer::make(size_t length, const std::string &marker, bool randomize,
                          const option_map &options)
{
    return std::make_shared<framer_impl>(length, marker, randomize, options);
}

deframer::sptr deframer::make(size_t length, const std::string &marker, bool randomize, bool qpsk,
                              const option_map &options)
{
    const unsigned flags =
        (randomize ? TANNER_DEFRAME_RANDOMIZED : 0) | (qpsk ? TANNER_DEFRAME_QPSK : 0);
    return std::make_shared<deframer_impl>(length, marker, flags, options);
}

} // namespace gr::tanner
