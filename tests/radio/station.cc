// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/station.h"

namespace station
{

using namespace tanner_cxx;

std::vector<bytes> random_packets(size_t count, size_t size, std::mt19937 &random)
{
    std::vector<bytes> packets(count, bytes(size));
    for (bytes &packet : packets)
        for (uint8_t &byte : packet)
            byte = random() & 0xFF;
    return packets;
}

transmitter::transmitter(const std::string &code_name, const char *modulation,
                         double samples_per_symbol)
    : transmitter(open_code(code_name), modulation, samples_per_symbol)
{
}

transmitter::transmitter(code_ptr own, const char *modulation, double samples_per_symbol)
    : code(std::move(own)), core(make_radio_transmitter(code.get(), modulation, samples_per_symbol))
{
}

template <class Action>
static samples collect_samples(transmitter &from, Action action)
{
    samples made;
    auto keep = [&](const tanner_radio_samples *piece) {
        const auto *const first = reinterpret_cast<const std::complex<float> *>(piece->samples);
        made.insert(made.end(), first, first + piece->count);
        from.pieces.push_back(*piece);
    };
    action(from.core.get(), sink<decltype(keep)>, &keep);
    return made;
}

samples transmitter::push(const bytes &packet, const tanner_radio_position *position)
{
    return collect_samples(*this, [&](auto *to, tanner_radio_sample_sink *out, void *user) {
        checked(tanner_radio_transmitter_push, to, packet.data(), packet.size(), position, out,
                user);
    });
}

samples transmitter::idle()
{
    return collect_samples(*this, tanner_radio_transmitter_idle);
}

samples transmitter::finish()
{
    return collect_samples(*this, tanner_radio_transmitter_finish);
}

samples transmitter::send_all(const std::vector<bytes> &packets)
{
    samples all;
    for (const bytes &packet : packets)
        all += push(packet);
    all += finish();
    return all;
}

receiver::receiver(double samples_per_symbol, double frequency_offset, double search_range,
                   const settings &options)
    : core(checked(tanner_radio_receiver_create, samples_per_symbol, frequency_offset, search_range,
                   make_options(options).get()))
{
}

static void keep_packet(void *user, const tanner_radio_packet *packet)
{
    auto *const to = static_cast<receiver *>(user);
    to->reports.push_back(*packet);
    if (packet->ok)
        to->good.emplace_back(packet->data, packet->data + packet->size);
    if (packet->position)
        to->positions.push_back(*packet->position);
}

receiver &receiver::push(const samples &input, size_t piece)
{
    for (size_t done = 0, count = 0; done < input.size(); done += count) {
        count = std::min(piece, input.size() - done);
        tanner_radio_receiver_push(core.get(), reinterpret_cast<const float *>(&input[done]), count,
                                   keep_packet, this);
    }
    return *this;
}

receiver &receiver::finish()
{
    tanner_radio_receiver_finish(core.get(), keep_packet, this);
    return *this;
}

const tanner_radio_status &receiver::status() const
{
    return *tanner_radio_receiver_status(core.get());
}

samples channel::pass(const samples &sent, std::mt19937 &random) const
{
    using value = std::complex<double>;
    const double level = TANNER_RADIO_AMPLITUDE, turn = 2 * M_PI / samples_per_symbol;
    const double noise = level * std::sqrt(samples_per_symbol / 2 * std::pow(10, -snr_db / 10));
    const double direct = 1 / std::sqrt(1 + std::norm(echo));
    std::normal_distribution<float> normal;
    const auto at = [&](size_t i) { return i < sent.size() ? value(sent[i]) : value(); };

    samples heard(sent.size() + 2 * silence);
    value carrier = std::polar(1.0, 10.0 * normal(random)), step = 1, tone = spur * level;
    const value tone_step = std::polar(1.0, turn * spur_frequency);
    for (size_t i = 0; i < heard.size(); i++, carrier *= step, tone *= tone_step) {
        if (i % 8 == 0)
            step =
                std::polar(1.0, turn * offset + std::sqrt(turn * line_width / 8) * normal(random));
        const double real_noise = normal(random);
        const value sum =
            (at(i - silence) + echo * at(i - silence - echo_delay)) * direct * carrier +
            noise * value(real_noise, normal(random)) + tone + dc * level;
        heard[i] = gain * (mirror ? value(sum.imag(), sum.real()) : sum);
    }
    return heard;
}

channel cheap(double snr_db)
{
    channel air;
    air.snr_db = snr_db;
    air.offset = -0.48;
    air.line_width = 4e-5;
    air.dc = 0.6;
    air.spur = 1;
    return air;
}

} // namespace station
