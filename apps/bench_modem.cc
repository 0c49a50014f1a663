// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench_modem.h"

#include "process.h"

#include "cxx/collector.h"
#include "cxx/driver/text.h"
#include "cxx/radio.h"

#include <algorithm>
#include <complex>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <random>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

using recording = std::vector<std::complex<float>>;

constexpr double timed_samples_per_symbol = 4;
constexpr double timed_offset = 0.046; // In cycles per sample.
constexpr size_t timed_packet_bytes = 239;

struct traffic {
    const char *code, *modulation;
    double ebn0_db;
    size_t packets;
};

// The first is also what the PSK modem is timed on, which needs this much signal.
constexpr traffic timed_traffic[] = {
    {"wifi-1944-1/2", "bpsk", 3.5, 100},
    {"wifi-1944-1/2", "qpsk", 3.5, 200},
    {"cc-tanner-1/2", "bpsk", 2, 250},
    {"cc-tanner-1/2", "qpsk", 2, 500},
};

void add_noise(recording &samples, double power)
{
    std::mt19937 random;
    std::normal_distribution<float> noise(0, static_cast<float>(std::sqrt(power / 2)));
    for (auto &sample : samples)
        sample += std::complex<float>{noise(random), noise(random)};
}

// Eb counts all the energy that is sent.
recording record(const traffic &what)
{
    const code_ptr code = open_code(what.code);
    const auto transmitter =
        make_radio_transmitter(code.get(), what.modulation, timed_samples_per_symbol);
    recording sent;
    double energy = 0;
    std::complex<double> carrier = 1;
    const std::complex<double> step = std::polar(1.0, 2 * M_PI * timed_offset);
    collector<const tanner_radio_samples *> sink([&](const tanner_radio_samples *piece) {
        for (size_t i = 0; i < 2 * piece->count; i += 2, carrier *= step) {
            const std::complex<double> sample(piece->samples[i], piece->samples[i + 1]);
            energy += std::norm(sample);
            sent.emplace_back(sample * carrier);
        }
    });
    std::mt19937 random;
    std::vector<uint8_t> data(timed_packet_bytes);
    for (size_t i = 0; i < what.packets; i++) {
        std::generate(data.begin(), data.end(), std::ref(random));
        sink.call_with(nullptr, tanner_radio_transmitter_push, transmitter.get(), data.data(),
                       data.size(), nullptr);
    }
    sink.call(tanner_radio_transmitter_finish, transmitter.get());
    const auto bits = static_cast<double>(8 * data.size() * what.packets);
    add_noise(sent, energy / bits / std::pow(10, what.ebn0_db / 10));
    return sent;
}

struct reception {
    double samples_per_second = 0;
    uint64_t packets = 0;
};

// The best pass, in processor time: only that compares with a modem that has a thread for each
// block.
reception time_receiver(const recording &samples, double seconds)
{
    constexpr size_t samples_in_a_call = 1 << 16;
    const auto now = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
    const auto receiver =
        make_radio_receiver(timed_samples_per_symbol, 1, 0, TANNER_RADIO_USUAL_SEARCH_RANGE, {});
    const auto count = [](void *packets, const tanner_radio_packet *packet) {
        *static_cast<uint64_t *>(packets) += packet->ok;
    };
    reception best;
    const double end = now() + seconds;
    do {
        const double start = now();
        best.packets = 0;
        for (size_t i = 0; i < samples.size(); i += samples_in_a_call)
            tanner_radio_receiver_push(receiver.get(), reinterpret_cast<const float *>(&samples[i]),
                                       std::min(samples_in_a_call, samples.size() - i), count,
                                       &best.packets);
        tanner_radio_receiver_finish(receiver.get(), count, &best.packets);
        best.samples_per_second = std::max(best.samples_per_second,
                                           static_cast<double>(samples.size()) / (now() - start));
    } while (now() < end);
    return best;
}

void print_modem_row(const std::string &what, const std::string &speed, const std::string &packets)
{
    std::cout << std::left << std::setw(40) << what << std::right << std::setw(11) << speed
              << std::setw(11) << packets << '\n';
    flush_results();
}

double print_reception(const std::string &what, const recording &samples, size_t sent,
                       double seconds)
{
    const reception found = time_receiver(samples, seconds);
    print_modem_row(what, with_decimals(found.samples_per_second / 1e6, 1),
                    join(found.packets, '/', sent));
    return found.samples_per_second;
}

} // namespace

void bench_modem(double seconds, bool beside_psk)
{
    std::cout << "\nThe modem at " << timed_samples_per_symbol
              << " samples a symbol, in processor time, with decoding\n";
    print_modem_row("work", "MS/s", "packets");
    std::vector<double> speeds;
    for (const traffic &what : timed_traffic)
        speeds.push_back(print_reception(
            join("receive ", what.code, ' ', what.modulation, " at ", what.ebn0_db, " dB"),
            record(what), what.packets, seconds));
    recording noise(1 << 21);
    add_noise(noise, 1);
    print_reception("search noise", noise, 0, seconds);
    if (!beside_psk)
        return;

    const traffic &same = timed_traffic[0];
    try {
        hand_over("psk_bench.py", {same.code, join(timed_packet_bytes), join(same.packets),
                                   join(same.ebn0_db), join(speeds[0])});
    } catch (const file_error &error) {
        std::cout << "The PSK modem is not timed: " << error.what() << '\n';
    }
}

} // namespace tanner_command
