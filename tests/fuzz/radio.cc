// SPDX-License-Identifier: GPL-3.0-or-later
// The receivers of samples. Random bytes would never get past a preamble, so the input is a script,
// whose steps send good signals or forged headers, and damage what has been sent.
#include "fuzz/forged_head.h"
#include "fuzz/targets.h"
#include "radio/standard_frames.h"

#include <tanner/standards.h>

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

std::vector<radio_step> steps_of(const std::string &input)
{
    std::vector<radio_step> steps(std::min<size_t>(input.size() / sizeof(radio_step), 12));
    for (size_t i = 0; i < steps.size(); i++)
        std::memcpy(&steps[i], input.data() + i * sizeof(radio_step), sizeof(radio_step));
    return steps;
}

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

void require_finite_reports(const station::receiver &listener)
{
    for (const tanner_radio_packet &packet : listener.reports)
        require(std::isfinite(packet.snr_db + packet.frequency_offset),
                "what a packet tells is finite");
}

// Two frames of any PLS code, with as many symbols as a short frame of its MODCOD has.
station::samples pl_frames(unsigned code, std::mt19937 &random)
{
    const unsigned modcod = code >> 2 & 31;
    const size_t data = modcod == 0 || modcod >= 24 ? 3240
                        : modcod >= 18              ? 4050
                        : modcod >= 12              ? 5400
                                                    : 8100;
    const size_t count = data + (code & 1) * ((data - 1) / 1440 * 36);
    station::samples signal = station::pl_frame(code, count, random);
    return signal += station::pl_frame(code, count, random);
}

} // namespace

void standard_receivers(const std::string &input)
{
    const bool is_qpsk = input.size() & 1;
    const auto code = tanner_cxx::open_code("ccsds-ar4ja-1024-4/5");
    std::mt19937 random(1);
    const std::vector<station::bytes> frames = station::random_packets(6, 128, random);
    station::samples telemetry, signal;
    for (const station::bytes &frame : frames)
        telemetry += station::telemetry_frame(code.get(), frame, is_qpsk);
    telemetry = station::channel{20}.pass(telemetry, random);
    for (const radio_step &step : steps_of(input)) {
        if (step.kind % 8 > 2)
            damage(signal, step, random);
        else if (signal.size() < 2 * most_radio_samples)
            signal += step.kind % 8 == 0 ? telemetry : pl_frames(step.code, random);
    }

    const auto options = tanner_cxx::make_options({{"iterations", "4"}});
    const double range = input.size() & 4 ? 16 : 0.5;
    station::receiver dvbs2(
        tanner_cxx::checked(tanner_dvbs2_receiver_create, 4, 0, range, 0, TANNER_DVBS2_FIRST_STREAM,
                            input.size() & 2 ? TANNER_DVBS2_BBFRAMES : 0, options.get()));
    station::receiver ccsds(tanner_cxx::checked(tanner_ccsds_receiver_create, 4, 0, range,
                                                code.get(), is_qpsk ? "qpsk" : "bpsk", 0.35, "auto",
                                                options.get()));
    for (station::receiver *listener : {&dvbs2, &ccsds})
        require_finite_reports(listener->push(signal, 1 + 37 * input.size()).finish());
    require(dvbs2.good.empty(), "random symbols give no good packet");

    const uint64_t headers = dvbs2.status().headers;
    const unsigned short_qpsk = 4 * 4 + 2;
    // The head at which a signal begins may be missed.
    signal = pl_frames(short_qpsk, random);
    signal += pl_frames(short_qpsk, random);
    dvbs2.push(station::channel{20}.pass(signal, random)).finish();
    require(dvbs2.status().headers >= headers + 2, "the DVB-S2 receiver still works");
    ccsds.good.clear();
    ccsds.push(telemetry).finish();
    require(!ccsds.good.empty() && ccsds.good.back() == frames.back(),
            "the CCSDS receiver still works");
}

void radio(const std::string &input)
{
    const char *const codes[] = {"wifi-648-1/2", "nr-bg2-z2", "cc-203-1/2", "ccsds-tc-256", "ft8"};
    const double rates[] = {2, 2.7, 4, 9.6}, rate = rates[input.size() % 4];
    std::mt19937 random(1);
    std::vector<station::bytes> sent;
    station::samples signal;
    for (const radio_step &step : steps_of(input)) {
        if (signal.size() >= most_radio_samples)
            break;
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
    require_finite_reports(listener);

    const std::vector<station::bytes> last = station::random_packets(1, 20, random);
    listener.good.clear();
    listener.push(station::transmitter("ccsds-tc-256", "qpsk", rate).send_all(last)).finish();
    require(listener.good == last, "the receiver still works");
}

} // namespace fuzz
