// SPDX-License-Identifier: GPL-3.0-or-later
// The modem's receiver. Random bytes would never get past a preamble, so the input is a script,
// whose steps send good signals or forged headers, and damage what has been sent.
#include "fuzz/forged_head.h"
#include "fuzz/targets.h"
#include "radio/station.h"

#include <algorithm>
#include <cstring>

namespace fuzz
{

using station::operator+=;

namespace
{

struct radio_step {
    uint8_t kind, code, bytes[8];
};

constexpr size_t most_radio_samples = 60000;

void damage(station::samples &signal, const radio_step &step, std::mt19937 &random)
{
    const size_t first = signal.size() * step.code / 256;
    const size_t count = std::min<size_t>(signal.size() - first, step.bytes[0] * step.bytes[1] + 1);
    const auto begin = signal.begin() + long(first), end = begin + long(count);
    float value = 0;
    std::memcpy(&value, step.bytes + 4, sizeof value);
    if (step.kind % 8 == 3) {
        signal.erase(begin, end);
    } else if (step.kind % 8 == 4) {
        std::fill(begin, end, value);
    } else if (step.kind % 8 == 5) {
        std::transform(begin, end, begin, [&](auto sample) { return sample * value; });
    } else {
        station::channel air = station::cheap(step.bytes[0] % 32 - 8);
        air.offset = (step.bytes[1] - 128) / 200.0;
        air.echo = step.bytes[2] / 128.0;
        air.echo_delay = step.bytes[3];
        air.line_width = step.bytes[4] * 1e-4;
        air.mirror = step.bytes[5] & 1;
        signal = air.pass(signal, random);
    }
}

} // namespace

void radio(const std::string &input)
{
    const char *const codes[] = {"wifi-648-1/2", "nr-bg2-z2", "cc-203-1/2", "ccsds-tc-256", "ft8"};
    const double rates[] = {2, 2.7, 4, 9.6}, rate = rates[input.size() % 4];
    std::mt19937 random(1);
    std::vector<station::bytes> sent;
    station::samples signal;
    for (size_t at = 0; at + sizeof(radio_step) <= std::min<size_t>(input.size(), 120) &&
                        signal.size() < most_radio_samples;
         at += sizeof(radio_step)) {
        radio_step step{};
        std::memcpy(&step, input.data() + at, sizeof step);
        const char *const code = codes[step.code % 5];
        if (step.kind % 8 < 2) {
            station::transmitter sender(code, tanner_radio_modulation_name(step.bytes[0] % 5),
                                        rate);
            const tanner_radio_position position = {step.bytes[3], step.bytes[4], false};
            sent.push_back(
                station::random_packets(1, step.bytes[1] << step.bytes[2] % 4, random)[0]);
            signal += sender.push(sent.back(), step.kind & 1 ? &position : nullptr);
            signal += sender.finish();
        } else if (step.kind % 8 == 2) {
            auto keep = [&](const tanner_radio_samples *piece) {
                const auto *const first =
                    reinterpret_cast<const std::complex<float> *>(piece->samples);
                signal.insert(signal.end(), first, first + piece->count);
            };
            forge_head(step.bytes, code, rate, tanner_cxx::sink<decltype(keep)>, &keep);
        } else {
            damage(signal, step, random);
        }
    }

    station::receiver listener(rate, 0, input.size() & 4 ? 16 : 0.5,
                               {{"iterations", "8"}, {"window", "4"}});
    listener.push(signal, 1 + 37 * input.size()).finish();
    for (const station::bytes &packet : listener.good) {
        const auto found = std::find(sent.begin(), sent.end(), packet);
        require(found != sent.end(), "a good packet was sent, and arrives once");
        sent.erase(found);
    }
    for (const tanner_radio_packet &packet : listener.reports)
        require(std::isfinite(packet.snr_db + packet.frequency_offset),
                "what a packet tells is finite");

    const std::vector<station::bytes> last = station::random_packets(1, 20, random);
    listener.good.clear();
    listener.push(station::transmitter("ccsds-tc-256", "qpsk", rate).send_all(last)).finish();
    require(listener.good == last, "the receiver still works");
}

} // namespace fuzz
