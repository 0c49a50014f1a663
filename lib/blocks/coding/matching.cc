// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/matching.h>

#include "blocks/base/converter.h"
#include "blocks/base/keys.h"
#include "blocks/base/tuning.h"
#include "cxx/packets.h"

#include <gnuradio/io_signature.h>

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

// Turns each `taken` items into `given` bits.
template <class Item>
class by_frames : public converter
{
protected:
    by_frames(size_t taken, size_t given, const std::string &frame_start_key)
        : converter(sizeof(uint8_t), given, taken), d_taken(taken), d_given(given)
    {
        obey_tags(key_named(frame_start_key), [this](const pmt::pmt_t &) {
            if (!d_frame.empty())
                end_stream();
        });
    }

    virtual void convert(const Item *frame) = 0;

private:
    void push(const void *items, size_t count, uint64_t) final
    {
        for (auto next = static_cast<const Item *>(items), end = next + count; next < end;) {
            const size_t piece = std::min<size_t>(end - next, d_taken - d_frame.size());
            if (piece < d_taken)
                d_frame.insert(d_frame.end(), next, next + piece);
            if (piece == d_taken || d_frame.size() == d_taken) {
                convert(piece == d_taken ? next : d_frame.data());
                d_frame.clear();
            }
            next += piece;
        }
    }

    // Zeros are padding for bits, and erasures for soft values.
    tanner_outcome finish(tanner_error *err) final
    {
        const size_t found = d_frame.size();
        if (found == 0)
            return TANNER_DONE;
        const bool filled = std::is_integral_v<Item> || 2 * found > d_taken;
        d_frame.resize(d_taken);
        if (filled)
            convert(d_frame.data());
        d_frame.clear();
        if (err)
            snprintf(err->message, sizeof err->message,
                     "a frame ends after %zu of its %zu items, and was %s", found, d_taken,
                     filled ? "filled with zeros" : "dropped");
        return filled ? TANNER_WARNING : TANNER_FAILED;
    }

    uint64_t output_index(uint64_t position) const final
    {
        return position / d_taken * d_given + position % d_taken * d_given / d_taken;
    }

    const size_t d_taken, d_given;
    std::vector<Item> d_frame;
};

class encoder_of_rule : public matched_encoder, public by_frames<uint8_t>
{
public:
    encoder_of_rule(const matching &rule, const std::string &frame_start_key)
        : gr::block("tanner_matched_encoder", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, 1)),
          by_frames(tanner_matching_k(rule.get()), tanner_matching_n(rule.get()), frame_start_key),
          d_rule(rule), d_encoder(checked(tanner_matched_encoder_create, rule.get()))
    {
    }

private:
    void convert(const uint8_t *frame) override
    {
        tanner_error err;
        const auto sent = static_cast<uint8_t *>(append(tanner_matching_n(d_rule.get())));
        if (!tanner_matched_encoder_run(d_encoder.get(), frame, sent, &err))
            complain(TANNER_FAILED, err);
    }

    const matching d_rule;
    const tanner_cxx::matched_encoder_ptr d_encoder;
};

class decoder_of_rule : public tuning<matched_decoder>, public by_frames<float>
{
public:
    decoder_of_rule(const matching &rule, const option_map &options,
                    const std::string &frame_start_key)
        : gr::block("tanner_matched_decoder", io_signature::make(1, 1, sizeof(float)),
                    io_signature::make(1, 1, 1)),
          tuning(options, false),
          by_frames(tanner_matching_n(rule.get()), tanner_matching_k(rule.get()), frame_start_key),
          d_rule(rule), d_decoder(tanner_cxx::make_matched_decoder(rule.get(), options))
    {
    }

private:
    const tanner_options *in_force() const override
    {
        return tanner_matched_decoder_options(d_decoder.get());
    }

    void update(const tanner_options *options) override
    {
        checked(tanner_matched_decoder_update, d_decoder.get(), options);
    }

    void convert(const float *frame) override
    {
        const std::lock_guard lock(d_tuning);
        tanner_matched_decoder_clear(d_decoder.get());
        tanner_matched_decoder_add(d_decoder.get(), d_rule.get(), frame, nullptr);
        const tanner_report &report = *tanner_matched_decoder_run(d_decoder.get());
        tag_next(d_ok, pmt::from_bool(report.ok));
        tag_next(d_iterations, pmt::from_long(report.iterations));
        tag_next(d_corrected, pmt::from_long(report.corrected));
        std::copy_n(report.bits, report.count, static_cast<uint8_t *>(append(report.count)));
    }

    const matching d_rule;
    const tanner_cxx::matched_decoder_ptr d_decoder;
    const pmt::pmt_t d_ok = pmt::mp("ok"), d_iterations = pmt::mp("iterations"),
                     d_corrected = pmt::mp("corrected");
};

} // namespace

matching matching::nr(const code &code, const tanner_nr_rule &rule)
{
    matching made;
    // The deleter keeps the code alive.
    made.d_matching.reset(checked(tanner_matching_create_nr, code.get(), &rule),
                          [code](tanner_matching *old) { tanner_matching_destroy(old); });
    return made;
}

matching matching::wifi(size_t payload_bits, const std::string &rate, size_t symbol_bits)
{
    matching made;
    made.d_matching.reset(
        checked(tanner_matching_create_wifi, payload_bits, rate.c_str(), symbol_bits),
        tanner_matching_destroy);
    return made;
}

matched_encoder::sptr matched_encoder::make(const matching &matching,
                                            const std::string &frame_start_key)
{
    return std::make_shared<encoder_of_rule>(matching, frame_start_key);
}

matched_decoder::sptr matched_decoder::make(const matching &matching, const option_map &options,
                                            const std::string &frame_start_key)
{
    return std::make_shared<decoder_of_rule>(matching, options, frame_start_key);
}

} // namespace gr::tanner
