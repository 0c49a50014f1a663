// SPDX-License-Identifier: GPL-3.0-or-later
// The receiver is a converter, which has one input and one output. A block before it joins each
// chip with its gains, and one behind it deals the bits and the status out to the users.
#include <gnuradio/tanner/multiuser.h>

#include "blocks/iterative/receiving.h"

namespace gr::tanner
{
namespace
{

// The tag from the detector to the dealer, with the word_status of one user after another.
constexpr const char *status_key = "tanner_status_of_users";

uint32_t take_seed(option_map &options)
{
    return static_cast<uint32_t>(take_count(options, "seed", 0, 0, UINT32_MAX));
}

io_signature::sptr streams_of(size_t count, size_t item_size)
{
    return io_signature::make(int(count), int(count), int(item_size));
}

io_signature::sptr chips_and_gains(size_t users)
{
    return io_signature::make2(2, 2, sizeof(float), int(users * sizeof(float)));
}

class spreader_impl : public multiuser_spreader, public converter
{
public:
    spreader_impl(tanner_cxx::spreader_ptr core, size_t length, size_t spreading,
                  option_reader options)
        : gr::block("tanner_multiuser_spreader", stream_of<uint8_t>(), stream_of<float>()),
          converter(sizeof(float), spreading, 1), d_core(std::move(core)), d_word(length),
          d_spreading(spreading)
    {
        obey_tags(options.key("frame_start"), [this](const pmt::pmt_t &) { end_stream(); });
        end_streams_at(options.key("burst_end"));
        options.refuse_the_rest();
    }

private:
    void spread(const uint8_t *bits, size_t words)
    {
        for (tanner_error err{}; words > 0; words--, bits += d_word.size())
            if (!tanner_spread(d_core.get(), bits,
                               static_cast<float *>(append(d_word.size() * d_spreading)), &err))
                complain(TANNER_FAILED, err);
    }

    void push(const void *items, size_t count, uint64_t) override
    {
        d_word.push(items, count, [this](auto... whole) { spread(whole...); });
    }

    tanner_outcome finish(tanner_error *err) override
    {
        const size_t held = d_word.held();
        d_word.fill([this](auto... whole) { spread(whole...); });
        return held == 0
                   ? TANNER_DONE
                   : warning(err, "a word ends after {} of {} bits, and was filled with zeros",
                             held, d_word.size());
    }

    uint64_t output_index(uint64_t position) const override { return position * d_spreading; }

    const tanner_cxx::spreader_ptr d_core;
    grouper<uint8_t> d_word;
    const size_t d_spreading;
};

class joiner : public gr::block
{
public:
    explicit joiner(size_t users)
        : gr::block("tanner_multiuser_joiner", chips_and_gains(users),
                    streams_of(1, (1 + users) * sizeof(float))),
          d_users(users)
    {
        set_tag_propagation_policy(TPP_DONT);
    }

    bool check_topology(int, int) override
    {
        for (unsigned port = 0; port < d_saved.size(); port++)
            d_saved[port].save_input(*this, port);
        return true;
    }

    bool start() override
    {
        if (d_run.is_new(*this))
            d_saved = {};
        return true;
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
            const leftover &saved = d_saved[port];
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
    std::array<leftover, 2> d_saved;
    std::vector<tag_t> d_tags;
    run_watch d_run;
};

// A base of its own, so that the code outlives the receiver that borrows it.
struct code_holder {
    code d_code;
};

class detector : private code_holder, public receiving
{
public:
    detector(const code &code, tanner_multiuser system, double noise_power, bool has_stream,
             option_map options)
        : gr::block("tanner_multiuser_detector",
                    streams_of(1, (has_stream ? 1 + system.users : 1) * sizeof(float)),
                    streams_of(1, system.users)),
          code_holder{code}, receiving({system.users, tanner_code_k(code.get()),
                                        tanner_code_n(code.get()) * system.spreading, 1, 1}),
          d_users(system.users), d_has_stream(has_stream)
    {
        system.passes = take_count(options, "passes", TANNER_USUAL_PASSES, 1, TANNER_MAX_PASSES);
        system.seed = take_seed(options);
        set_up(options, "gains, passes, seed", noise_power,
               [&](size_t rounds, const option_map &decoding) {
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
        const word_status::numbers status = word_status::of(report);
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

    void check_gains(size_t count) const override
    {
        if (d_has_stream)
            throw std::invalid_argument("gains: this receiver takes them from its second input");
        if (count != 1 && count != d_users)
            throw std::invalid_argument(fmt::format(
                "gains: found {}; give one for all users, or one for each of {}", count, d_users));
    }

    const size_t d_users;
    const bool d_has_stream;
    const pmt::pmt_t d_status_key = pmt::mp(status_key);
    std::vector<uint32_t> d_statuses;
    std::vector<uint8_t> d_bits;
};

class dealer : public gr::block
{
public:
    explicit dealer(size_t users)
        : gr::block("tanner_multiuser_dealer", streams_of(1, users), streams_of(users, 1)),
          d_returned(users)
    {
        set_tag_propagation_policy(TPP_DONT);
    }

    bool check_topology(int, int) override
    {
        for (unsigned user = 0; user < d_returned.size(); user++)
            d_returned[user].save_output(*this, user);
        return true;
    }

    bool start() override
    {
        if (d_run.is_new(*this))
            d_returned.assign(d_returned.size(), {});
        return true;
    }

    void forecast(int, gr_vector_int &required) override { required[0] = !owes(); }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        if (owes()) {
            for (unsigned user = 0; user < outputs.size(); user++)
                produce(static_cast<int>(user),
                        static_cast<int>(d_returned[user].give(outputs[user], room, *this, user)));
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
    bool owes() const
    {
        return std::any_of(d_returned.begin(), d_returned.end(),
                           [](const leftover &bits) { return bits.size() > 0; });
    }

    void pass_on(tag_t tag, unsigned user)
    {
        tag.offset += nitems_written(user) - nitems_read(0);
        if (tag.key != d_status_key)
            return add_item_tag(user, tag);
        size_t length = 0;
        const uint32_t *const all = pmt::u32vector_elements(tag.value, length);
        d_status.write(all + user * word_status::size, [&](const auto &key, const auto &value) {
            add_item_tag(user, tag.offset, key, value, tag.srcid);
        });
    }

    const pmt::pmt_t d_status_key = pmt::mp(status_key);
    const word_status d_status;
    std::vector<leftover> d_returned;
    run_watch d_run;
    std::vector<tag_t> d_tags;
};

class receiver_impl : public multiuser_receiver
{
public:
    receiver_impl(const std::shared_ptr<detector> &core, size_t users, bool has_stream)
        : gr::hier_block2("tanner_multiuser_receiver",
                          has_stream ? chips_and_gains(users) : stream_of<float>(),
                          streams_of(users, 1)),
          d_core(core)
    {
        if (has_stream) {
            const auto join = gnuradio::make_block_sptr<joiner>(users);
            connect(self(), 0, join, 0);
            connect(self(), 1, join, 1);
            connect(join, 0, core, 0);
        } else {
            connect(self(), 0, core, 0);
        }
        const auto deal = gnuradio::make_block_sptr<dealer>(users);
        connect(core, 0, deal, 0);
        for (int user = 0; user < static_cast<int>(users); user++)
            connect(deal, user, self(), user);
        message_port_register_hier_in(pmt::mp("control"));
        msg_connect(self(), "control", core, "control");
    }

    option_map options() const override { return d_core->in_force(); }
    void set_options(const option_map &changes) override { d_core->change(changes); }

private:
    const std::shared_ptr<detector> d_core;
};

} // namespace

multiuser_spreader::sptr multiuser_spreader::make(size_t length, size_t user, size_t spreading,
                                                  const option_map &options)
{
    option_map rest = options;
    auto core = tanner_cxx::make_spreader(length, spreading, user, take_seed(rest));
    return std::make_shared<spreader_impl>(std::move(core), length, spreading, option_reader(rest));
}

multiuser_receiver::sptr multiuser_receiver::make(const code &code, size_t users, size_t spreading,
                                                  double noise_power, const option_map &options)
{
    // The ports and the rates depend on these two, and come before the core that would refuse them.
    option_reader::parse<size_t>("users", std::to_string(users), 1, TANNER_MAX_USERS);
    option_reader::parse<size_t>("spreading", std::to_string(spreading), 1, TANNER_MAX_SPREADING);
    option_map rest = options;
    const std::string gains = take_text(rest, "gains", "1");
    const bool has_stream = gains == "stream";
    const auto core = std::make_shared<detector>(code, tanner_multiuser{users, spreading, 0, 0},
                                                 noise_power, has_stream, rest);
    if (!has_stream)
        core->change({{"gains", gains}});
    return gnuradio::make_block_sptr<receiver_impl>(core, users, has_stream);
}

} // namespace gr::tanner
