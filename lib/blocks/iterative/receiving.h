// SPDX-License-Identifier: GPL-3.0-or-later
// What the two iterative receivers share.
#ifndef TANNER_BLOCKS_ITERATIVE_RECEIVING_H
#define TANNER_BLOCKS_ITERATIVE_RECEIVING_H

#include "blocks/modem/modem.h"
#include "cxx/iterative.h"

#include <array>

namespace gr::tanner
{

// Each removes an option that the decoder does not know.
std::string take_text(option_map &options, const std::string &name, const std::string &usual);
size_t take_count(option_map &options, const std::string &name, size_t usual, size_t least,
                  size_t most);
std::vector<float> parse_gains(const std::string &text);

// The tags on the first bit of a word.
struct word_status {
    static constexpr size_t size = 4;
    using numbers = std::array<uint32_t, size>;

    static numbers of(const tanner_loop_report &report)
    {
        return {report.ok, report.rounds, report.iterations, report.corrected};
    }

    template <class Add>
    void write(const uint32_t *values, Add add) const
    {
        for (size_t i = 0; i < size; i++)
            add(keys[i], i == 0 ? pmt::from_bool(values[i]) : number_for_tag(values[i]));
    }

    const std::array<pmt::pmt_t, size> keys{pmt::mp("ok"), pmt::mp("rounds"), pmt::mp("iterations"),
                                            pmt::mp("corrected")};
};

class receiving : public converter
{
public:
    option_map in_force() const;
    void change(const option_map &changes);

protected:
    // A frame of `frame_bits` sent bits, or chips, comes as symbols of `symbol_bits` in
    // `symbol_items` items each, and gives `k` output items of a byte for each user.
    struct shape {
        size_t users, k, frame_bits, symbol_bits, symbol_items;
    };
    using maker = std::function<tanner_cxx::receiver_ptr(size_t rounds, const option_map &options)>;

    explicit receiving(const shape &frame);
    // `taken` names the options that the caller has removed.
    void set_up(option_map options, const std::string &taken, double noise_power,
                const maker &make);

    void feed(const float *samples, const float *channel, size_t count);
    tanner_outcome finish(tanner_error *err) override;
    tanner_receiver *core() const { return d_core.get(); }

    virtual void receive(const tanner_loop_report &report) = 0;
    virtual bool is_aligned() const { return tanner_receiver_is_aligned(core()); }
    // Throws unless so many gains can be set.
    virtual void check_gains(size_t count) const = 0;

private:
    template <class Call>
    void collect(Call call);
    void apply(option_map changes);
    void obey(const pmt::pmt_t &message);
    bool is_waiting() const final { return tanner_receiver_is_waiting(core()); }
    void flush() final;
    uint64_t output_index(uint64_t position) const final;

    const shape d_frame;
    tanner_cxx::receiver_ptr d_core;
    option_map
        d_options; // Rounds and the decoder's, as given, so that each "auto" follows changes.
    double d_noise_power = 0;
    std::string d_gains; // As given; empty where they cannot be set.
};

} // namespace gr::tanner

#endif
