// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/control.h"
#include "blocks/base/status.h"
#include "blocks/coding/rates.h"
#include "blocks/packet/switchable.h"
#include "cxx/collector.h"

#include <list>

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

// More LLRs than any packet has.
constexpr size_t longest_input = size_t{1} << 26;

template <class Interface>
class packet_receiver : public switchable<controlled_decoder<reporting<Interface>>>,
                        virtual public packet_block
{
    using base = switchable<controlled_decoder<reporting<Interface>>>;
    using base::d_code, base::d_settings;

protected:
    packet_receiver(const code &code, const option_map &options, const packet_settings &settings)
        : base(code, settings, options, tanner_code_is_convolutional(code.get()), true),
          d_code_key(key_named(settings.code_key))
    {
        d_known.push_back({tanner_code_name(code.get()), settings.puncture, code,
                           make_format(code, settings, true)});
        d_decoder =
            tanner_cxx::make_packet_decoder(d_known.front().format.get(), options, settings.memory);
        warn_of_mask(code, settings.puncture);
        for (const tanner::code &other : settings.codes)
            add_code(tanner_code_name(other.get()), other);
        d_fixed = d_known.size();
        message_port_register_out(d_keys.feedback);
    }

    void process(const pmt::pmt_t &metadata, packet_items items) final
    {
        const std::lock_guard lock(d_mutex);
        this->note_input(items.count);
        decode(metadata, static_cast<const float *>(items.data), items.count);
    }

    // d_mutex must be held for these, and around any use of the decoder.
    void decode(const pmt::pmt_t &metadata, const float *llrs, size_t count)
    {
        prepare(metadata);
        publish(metadata, *tanner_packet_decode(d_decoder.get(), llrs, count));
    }

    void prepare(const pmt::pmt_t &metadata)
    {
        const std::string name = code_named(metadata, d_code_key);
        if (name.empty() || knows(name))
            return;
        const code named(name);
        if (make_room(1))
            add_if_new(d_code);
        add_code(name, named);
    }

    std::string why_frames_fail() const final
    {
        return fmt::format("{}. This block expects packets of {} {} a mask",
                           tanner_packet_explanation(d_latest_failure),
                           tanner_code_name(d_code.get()),
                           d_settings.puncture.empty() ? "without" : "with");
    }

    tanner_packet_decoder *decoder() const { return d_decoder.get(); }

private:
    struct known_code {
        std::string name, mask;
        code kept;
        tanner_cxx::packet_format_ptr format;
    };

    const tanner_options *core_options() const final
    {
        return tanner_packet_decoder_options(d_decoder.get());
    }

    void update_core(const tanner_options *options) final
    {
        checked(tanner_packet_decoder_update, d_decoder.get(), options);
    }

    bool knows(const std::string &name) const
    {
        return std::any_of(d_known.begin(), d_known.end(), [&](const known_code &known) {
            return known.name == name && known.mask == d_settings.puncture;
        });
    }

    // One code may stand under two names, of which only one was added, so all go together.
    bool make_room(size_t count)
    {
        const bool is_full = d_known.size() + count > TANNER_MAX_PACKET_FORMATS;
        for (; is_full && d_known.size() > d_fixed; d_known.pop_back())
            tanner_packet_decoder_remove(d_decoder.get(), d_known.back().format.get());
        return is_full;
    }

    void add_if_new(const code &code)
    {
        const std::string label = label_of(code);
        if (std::none_of(d_known.begin(), d_known.end(), [&](const known_code &known) {
                return known.mask == d_settings.puncture && label_of(known.kept) == label;
            }))
            add_code(tanner_code_name(code.get()), code);
    }

    void adopt_settings() final
    {
        make_room(1 + (d_settings.puncture == d_known.front().mask ? 0 : d_settings.codes.size()));
        add_if_new(d_code);
        for (const code &other : d_settings.codes)
            add_if_new(other);
    }

    void count_packet(const tanner_packet &packet)
    {
        const bool good = packet.status == TANNER_PACKET_OK;
        if (packet.status == TANNER_PACKET_EMPTY || packet.status == TANNER_PACKET_DUPLICATE)
            return;
        if (!good)
            d_latest_failure = packet.status;
        this->count_frame(
            {good, packet.iterations, packet.corrected, good ? 8 * packet.length : 0,
             good ? packet.size - tanner_packet_header_size(packet.format, packet.length) : 0});
    }

    void add_code(const std::string &name, const code &code)
    {
        known_code known{name, d_settings.puncture, code, make_format(code, d_settings, false)};
        checked(tanner_packet_decoder_add, d_decoder.get(), known.format.get());
        d_known.push_back(std::move(known));
        warn_of_mask(code, d_settings.puncture);
    }

    pmt::pmt_t describe(pmt::pmt_t metadata, const tanner_packet &packet) const
    {
        const auto add = [&](const pmt::pmt_t &key, size_t value) {
            metadata = pmt::dict_add(metadata, key, from_count(value));
        };
        add(d_keys.number, packet.number);
        add(d_keys.redundancy, packet.redundancy);
        add(d_keys.iterations, packet.iterations);
        add(d_keys.corrected, packet.corrected);
        if (pmt::is_null(d_code_key) || pmt::dict_has_key(metadata, d_code_key))
            return metadata;
        for (auto known = std::next(d_known.begin()); known != d_known.end(); ++known)
            if (known->format.get() == packet.format)
                metadata = pmt::dict_add(metadata, d_code_key, pmt::mp(known->name));
        return metadata;
    }

    void publish(pmt::pmt_t metadata, const tanner_packet &packet)
    {
        count_packet(packet);
        const bool good = packet.status == TANNER_PACKET_OK;
        pmt::pmt_t answer =
            pmt::dict_add(pmt::make_dict(), d_keys.ok,
                          pmt::from_bool(good || packet.status == TANNER_PACKET_DUPLICATE));
        if (packet.format) {
            metadata = describe(metadata, packet);
            answer = pmt::dict_add(answer, d_keys.number, pmt::from_long(packet.number));
        }
        const pmt::pmt_t bytes = pmt::init_u8vector(packet.length, packet.bytes);
        if (good) {
            metadata = pmt::dict_delete(pmt::dict_delete(metadata, d_keys.reason), d_keys.detail);
            deliver(pmt::dict_add(metadata, d_keys.ok, pmt::PMT_T), bytes);
        } else {
            fail(metadata, tanner_packet_reason(packet.status),
                 tanner_packet_explanation(packet.status), bytes);
        }
        if (packet.status != TANNER_PACKET_EMPTY)
            message_port_pub(d_keys.feedback, answer);
    }

    tanner_packet_status d_latest_failure = TANNER_PACKET_HEADER;
    const pmt::pmt_t d_code_key;
    std::list<known_code> d_known;
    size_t d_fixed = 0; // The first so many stay.
    tanner_cxx::packet_decoder_ptr d_decoder;
};

class pdu_decoder : public packet_receiver<packet_decoder>
{
public:
    pdu_decoder(const code &code, const option_map &options, const packet_settings &settings)
        : gr::block("tanner_packet_decoder", io_signature::make(0, 0, 0),
                    io_signature::make(0, 0, 0)),
          packet_receiver(code, options, settings)
    {
        take_pdus(true, pmt::mp("control"));
    }

    void set_backlog(size_t bytes) final { limit_backlog(bytes); }
};

class tagged_decoder : public packet_receiver<tagged_packet_decoder>, public tagged_packets
{
public:
    tagged_decoder(const code &code, const option_map &options, const packet_settings &settings)
        : gr::block("tanner_tagged_packet_decoder", io_signature::make(1, 1, sizeof(float)),
                    io_signature::make(1, 1, 1)),
          packet_receiver(code, options, settings),
          tagged_packets(settings.length_key, longest_input, TANNER_MAX_PACKET_BYTES, true)
    {
    }
};

class burst_decoder : public packet_receiver<burst_packet_decoder>
{
public:
    burst_decoder(const code &code, const option_map &options, const packet_settings &settings)
        : gr::block("tanner_burst_packet_decoder", io_signature::make(1, 1, sizeof(float)),
                    io_signature::make(0, 0, 0)),
          packet_receiver(code, options, settings),
          d_start_key(key_named(settings.frame_start_key)),
          d_finder(checked(tanner_burst_finder_create, decoder()))
    {
        if (settings.frame_start_key.empty())
            throw std::invalid_argument("frame_start_key is empty; name the tag at which packets "
                                        "begin, such as frame_start");
        message_port_register_out(d_keys.out);
    }

    bool stop() final
    {
        if (d_held)
            consume_each(std::exchange(d_held, 0));
        return true;
    }

    void save_buffers() final { d_saved.save_input(*this, 0); }

    void on_start(bool is_new_run) final
    {
        const saved_items saved = std::exchange(d_saved, {});
        if (is_new_run) {
            d_starts.clear();
            finish();
        } else {
            take(reinterpret_cast<const float *>(saved.data()), saved.size(), saved.tags(), 0);
        }
    }

    // A sink is not called once its input has ended, so the latest value stays unread until then.
    void forecast(int, gr_vector_int &required) final
    {
        end_input_step(false);
        required[0] = d_held && !peek_input().is_done ? 2 : 1;
    }

    int general_work(int, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &) final
    {
        const size_t count = available[0] - d_held;
        const uint64_t first = nitems_read(0) + d_held;
        std::vector<tag_t> tags;
        get_tags_in_range(tags, 0, first, first + count);
        const bool has_ended = count == 0 && static_cast<int>(peek_input().count) == d_held;
        if (has_ended)
            finish();
        take(static_cast<const float *>(inputs[0]) + d_held, count, tags, first);
        d_held = has_ended ? 0 : 1;
        consume_each(available[0] - d_held);
        end_input_step(has_ended);
        return 0;
    }

private:
    std::string why_no_frames() const final
    {
        if (d_has_marks)
            return "";
        return fmt::format(
            "none has the tag '{}', at which a packet begins{}. Give the PSK Demodulator the "
            "marker 'packet', or put a Deframer of length 0 before this block; the Framer needs "
            "the length 0 too",
            pmt::write_string(d_start_key),
            d_other_key ? ", though there is a tag '" + pmt::write_string(d_other_key) + "'" : "");
    }

    // The first LLR has the offset `first`.
    void take(const float *llrs, size_t count, const std::vector<tag_t> &tags, uint64_t first)
    {
        const std::lock_guard lock(d_mutex);
        note_input(count);
        if (!tags.empty())
            d_other_key = tags.back().key;
        size_t done = 0;
        for (auto tag = tags.begin(); tag != tags.end();) {
            const uint64_t offset = tag->offset;
            pmt::pmt_t metadata = pmt::make_dict();
            for (; tag != tags.end() && tag->offset == offset; ++tag)
                metadata = pmt::dict_add(metadata, tag->key, tag->value);
            if (!pmt::dict_has_key(metadata, d_start_key))
                continue;
            d_sink.call(tanner_burst_finder_push, d_finder.get(), llrs + done,
                        offset - first - done);
            done = offset - first;
            mark(d_position + done, metadata);
        }
        d_sink.call(tanner_burst_finder_push, d_finder.get(), llrs + done, count - done);
        d_position += count;
        d_sink.call(tanner_burst_finder_flush, d_finder.get());
    }

    void mark(uint64_t position, const pmt::pmt_t &metadata)
    {
        d_has_marks = true;
        bool has_code = true;
        try {
            prepare(metadata);
        } catch (...) { // decode() reports a bad code, in its turn.
            has_code = false;
        }
        d_starts[position] = metadata;
        if (tanner_error err{}; !tanner_burst_finder_mark(d_finder.get(), &err))
            d_logger->error("{:s}", err.message);
        if (!has_code)
            tanner_burst_finder_reject(d_finder.get());
    }

    void finish()
    {
        const std::lock_guard lock(d_mutex);
        d_sink.call(tanner_burst_finder_finish, d_finder.get());
        d_starts.clear();
        d_position = 0;
    }

    // A burst without metadata is left from an earlier run.
    void receive(uint64_t position, const float *llrs, size_t count)
    {
        const auto start = d_starts.erase(d_starts.begin(), d_starts.lower_bound(position));
        if (start != d_starts.end())
            guard(start->second, {}, [&] { decode(start->second, llrs, count); });
    }

    const pmt::pmt_t d_start_key;
    const tanner_cxx::burst_finder_ptr d_finder;
    tanner_cxx::collector<uint64_t, const float *, size_t> d_sink{
        [this](auto... burst) { receive(burst...); }};
    std::map<uint64_t, pmt::pmt_t> d_starts; // The metadata of each mark, by its position.
    uint64_t d_position = 0;
    saved_items d_saved;
    bool d_has_marks = false;
    pmt::pmt_t d_other_key; // That of the latest tag.
    int d_held = 0;         // LLRs that were taken but not consumed.
};

} // namespace

packet_decoder::sptr packet_decoder::make(const code &code, const option_map &options,
                                          const packet_settings &settings)
{
    return std::make_shared<pdu_decoder>(code, options, settings);
}

tagged_packet_decoder::sptr tagged_packet_decoder::make(const code &code, const option_map &options,
                                                        const packet_settings &settings)
{
    return std::make_shared<tagged_decoder>(code, options, settings);
}

burst_packet_decoder::sptr burst_packet_decoder::make(const code &code, const option_map &options,
                                                      const packet_settings &settings)
{
    return std::make_shared<burst_decoder>(code, options, settings);
}

} // namespace gr::tanner
