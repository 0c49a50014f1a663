// SPDX-License-Identifier: GPL-3.0-or-later
// The receiver is a converter, which has one input and one output. A multiplexer before it joins
// each chip with its gains, and a demultiplexer behind it gives each user the bits and the status.
#include <gnuradio/tanner/multiuser.h>

#include "blocks/iterative/loop_receiver.h"

namespace gr::tanner
{
namespace
{

// The tag from the detector to the demultiplexer, with the codeword_status of one user after
// another.
constexpr const char *status_key = "tanner_status_of_users";

uint32_t read_seed(option_reader &options)
{
    return options.number<uint32_t>("seed", 0, 0, UINT32_MAX);
}

io_signature::sptr streams_of(size_t count, size_t item_size)
{
    return io_signature::make(int(count), int(count), int(item_size));
}

io_signature::sptr chips_and_gains(size_t users)
{
    return io_signature::make2(2, 2, sizeof(float), int(users * sizeof(float)));
}

class spreader_impl : public multiuser_spreader, public frame_converter<uint8_t>
{
public:
    spreader_impl(tanner_cxx::spreader_ptr core, size_t length, size_t spreading,
                  option_reader options)
        : gr::block("tanner_multiuser_spreader", stream_of<uint8_t>(), stream_of<float>()),
          frame_converter(sizeof(float), length * spreading, length), d_core(std::move(core))
    {
        obey_stream_tags(options);
        options.refuse_the_rest();
    }

private:
    void convert(const uint8_t *bits) override
    {
        if (tanner_error err{}; !tanner_spread(d_core.get(), bits, append_frame<float>(), &err))
            log_fault(TANNER_FAILED, err);
    }

    const tanner_cxx::spreader_ptr d_core;
};

class multiplexer : public scheduled_block
{
public:
    explicit multiplexer(size_t users)
        : gr::block("tanner_multiuser_multiplexer", chips_and_gains(users),
                    streams_of(1, (1 + users) * sizeof(float))),
          d_users(users)
    {
        set_tag_propagation_policy(TPP_DONT);
    }

    void save_buffers() override
    {
        for (unsigned port = 0; port < d_saved.size(); port++)
            d_saved[port].save_input(*this, port);
    }

    void on_start(bool is_new_run) override
    {
        if (is_new_run)
            d_saved = {};
    }

    void forecast(int, gr_vector_int &required) override
    {
        for (unsigned port = 0; port < d_saved.size(); port++)
            required[port] = d_saved[port].size() == 0;
    }

    int general_work(int count, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        std::array<const float *, 2> from{};
        for (unsigned port = 0; port < from.size(); port++) {
            const saved_items &saved = d_saved[port];
            count =
                std::min(count, saved.size() ? static_cast<int>(saved.size()) : available[port]);
            from[port] = static_cast<const float *>(saved.size() ? saved.data() : inputs[port]);
        }
        auto item = static_cast<float *>(outputs[0]);
        for (int i = 0; i < count; i++) {
            *item = from[0][i];
            item = std::copy_n(from[1] + i * d_users, d_users, item + 1);
        }
        for (unsigned port = 0; port < from.size(); port++)
            use_up(port, count);
        return count;
    }

private:
    void use_up(unsigned port, int count)
    {
        if (d_saved[port].size() > 0)
            return d_saved[port].pass(count, *this, 0);
        get_tags_in_window(d_tags, port, 0, count);
        for (tag_t &tag : d_tags) {
            tag.offset += nitems_written(0) - nitems_read(port);
            add_item_tag(0, tag);
        }
        consume(static_cast<int>(port), count);
    }

    const size_t d_users;
    std::array<saved_items, 2> d_saved;
    std::vector<tag_t> d_tags;
};

class tunable_decoder : public tunable
{
public:
    virtual decoder_status status() const = 0;
};

class detector : public loop_receiver<tunable_decoder>
{
public:
    detector(const code &code, tanner_multiuser system, double noise_power, bool has_stream,
             option_reader options)
        : gr::block("tanner_multiuser_detector",
                    streams_of(1, (has_stream ? 1 + system.users : 1) * sizeof(float)),
                    streams_of(1, system.users)),
          loop_receiver(code, {system.users, tanner_code_n(code.get()) * system.spreading, 1, 1}),
          d_users(system.users), d_has_stream(has_stream)
    {
        system.passes = options.number<size_t>("passes", TANNER_USUAL_PASSES, 1, TANNER_MAX_PASSES);
        system.seed = read_seed(options);
        set_up(options, noise_power, [&](size_t rounds, const option_map &decoding) {
            return tanner_cxx::make_multiuser_receiver(code.get(), system, rounds, decoding);
        });
    }

private:
    void push(const void *items, size_t count, uint64_t) override
    {
        auto item = static_cast<const float *>(items);
        if (!d_has_stream)
            return feed(item, nullptr, count);
        for (size_t i = 0; i < count; i++, item += 1 + d_users)
            feed(item, item + 1, 1);
    }

    void receive(const tanner_loop_report &report) override
    {
        const codeword_status::numbers status = codeword_status::of(report);
        d_statuses.resize(report.user * status.size());
        d_statuses.insert(d_statuses.end(), status.begin(), status.end());
        d_bits.resize(report.count * d_users);
        for (size_t i = 0; i < report.count; i++)
            d_bits[i * d_users + report.user] = report.bits[i];
        if (report.user + 1 < d_users)
            return;
        tag_next(d_status_key, pmt::init_u32vector(d_statuses.size(), d_statuses));
        std::copy(d_bits.begin(), d_bits.end(), static_cast<uint8_t *>(append(report.count)));
    }

    std::vector<float> parse_gains(const std::string &text) const override
    {
        if (d_has_stream)
            throw std::invalid_argument("gains: this receiver takes them from its second input");
        std::vector<float> gains;
        std::istringstream list(text);
        for (std::string word; std::getline(list, word, ',');)
            gains.push_back(option_reader::parse("gains", word, -1e38F, 1e38F));
        if (gains.size() != 1 && gains.size() != d_users)
            throw std::invalid_argument(
                fmt::format("gains: found {}; give one for all users, or one for each of {}",
                            gains.size(), d_users));
        return gains;
    }

    const size_t d_users;
    const bool d_has_stream;
    const pmt::pmt_t d_status_key = pmt::mp(status_key);
    std::vector<uint32_t> d_statuses;
    std::vector<uint8_t> d_bits;
};

class demultiplexer : public scheduled_block
{
public:
    explicit demultiplexer(size_t users)
        : gr::block("tanner_multiuser_demultiplexer", streams_of(1, users), streams_of(users, 1)),
          d_saved(users)
    {
        set_tag_propagation_policy(TPP_DONT);
    }

    void save_buffers() override
    {
        for (unsigned user = 0; user < d_saved.size(); user++)
            d_saved[user].save_output(*this, user);
    }

    void on_start(bool is_new_run) override
    {
        if (is_new_run)
            d_saved.assign(d_saved.size(), {});
    }

    void forecast(int, gr_vector_int &required) override { required[0] = !has_saved_bits(); }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        if (has_saved_bits()) {
            for (unsigned user = 0; user < outputs.size(); user++)
                produce(static_cast<int>(user),
                        static_cast<int>(d_saved[user].give(outputs[user], room, *this, user)));
            return WORK_CALLED_PRODUCE;
        }
        const int count = std::min(room, available[0]);
        get_tags_in_window(d_tags, 0, 0, count);
        for (size_t user = 0; user < outputs.size(); user++) {
            auto bit = static_cast<const uint8_t *>(inputs[0]) + user;
            for (int i = 0; i < count; i++)
                static_cast<uint8_t *>(outputs[user])[i] = bit[i * outputs.size()];
            for (const tag_t &tag : d_tags)
                pass_on(tag, static_cast<unsigned>(user));
        }
        consume_each(count);
        return count;
    }

private:
    bool has_saved_bits() const
    {
        return std::any_of(d_saved.begin(), d_saved.end(),
                           [](const saved_items &bits) { return bits.size() > 0; });
    }

    void pass_on(tag_t tag, unsigned user)
    {
        tag.offset += nitems_written(user) - nitems_read(0);
        if (tag.key != d_status_key)
            return add_item_tag(user, tag);
        size_t length = 0;
        const uint32_t *const all = pmt::u32vector_elements(tag.value, length);
        d_status.write(all + user * codeword_status::size, [&](const auto &key, const auto &value) {
            add_item_tag(user, tag.offset, key, value, tag.srcid);
        });
    }

    const pmt::pmt_t d_status_key = pmt::mp(status_key);
    const codeword_status d_status;
    std::vector<saved_items> d_saved;
    std::vector<tag_t> d_tags;
};

class multiuser_receiver_impl : public multiuser_receiver
{
public:
    multiuser_receiver_impl(const std::shared_ptr<detector> &core, size_t users, bool has_stream)
        : gr::hier_block2("tanner_multiuser_receiver",
                          has_stream ? chips_and_gains(users) : stream_of<float>(),
                          streams_of(users, 1)),
          d_core(core)
    {
        if (has_stream) {
            const auto join = gnuradio::make_block_sptr<multiplexer>(users);
            connect(self(), 0, join, 0);
            connect(self(), 1, join, 1);
            connect(join, 0, core, 0);
        } else {
            connect(self(), 0, core, 0);
        }
        const auto split = gnuradio::make_block_sptr<demultiplexer>(users);
        connect(core, 0, split, 0);
        for (int user = 0; user < static_cast<int>(users); user++)
            connect(split, user, self(), user);
        message_port_register_hier_in(pmt::mp("control"));
        msg_connect(self(), "control", core, "control");
        message_port_register_hier_out(pmt::mp("status"));
        msg_connect(core, "status", self(), "status");
    }

    decoder_status status() const override { return d_core->status(); }
    option_map options() const override { return d_core->options(); }
    void set_options(const option_map &changes) override { d_core->set_options(changes); }

private:
    const std::shared_ptr<detector> d_core;
};

} // namespace

multiuser_spreader::sptr multiuser_spreader::make(size_t length, size_t user, size_t spreading,
                                                  const option_map &options)
{
    option_reader rest(options);
    auto core = tanner_cxx::make_spreader(length, spreading, user, read_seed(rest));
    return std::make_shared<spreader_impl>(std::move(core), length, spreading, rest);
}

multiuser_receiver::sptr multiuser_receiver::make(const code &code, size_t users, size_t spreading,
                                                  double noise_power, const option_map &options)
{
    // The ports and the rates depend on these two, and come before the core that would refuse them.
    option_reader::parse<size_t>("users", std::to_string(users), 1, TANNER_MAX_USERS);
    option_reader::parse<size_t>("spreading", std::to_string(spreading), 1, TANNER_MAX_SPREADING);
    option_reader rest(options);
    const std::string gains = rest.text("gains").value_or("1");
    const bool has_stream = gains == "stream";
    const auto core = std::make_shared<detector>(code, tanner_multiuser{users, spreading, 0, 0},
                                                 noise_power, has_stream, rest);
    if (!has_stream)
        core->set_options({{"gains", gains}});
    return gnuradio::make_block_sptr<multiuser_receiver_impl>(core, users, has_stream);
}

} // namespace gr::tanner
