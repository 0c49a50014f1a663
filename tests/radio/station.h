// SPDX-License-Identifier: GPL-3.0-or-later
// Both ends of a radio link for tests, and a channel between them that owes nothing to the product.
#ifndef TANNER_TESTS_RADIO_STATION_H
#define TANNER_TESTS_RADIO_STATION_H

#include "cxx/radio.h"

#include <complex>
#include <random>
#include <vector>

namespace station
{

using bytes = std::vector<uint8_t>;
using samples = std::vector<std::complex<float>>;

std::vector<bytes> random_packets(size_t count, size_t size, std::mt19937 &random);

struct transmitter {
    explicit transmitter(const std::string &code_name = TANNER_RADIO_USUAL_CODE,
                         const char *modulation = "qpsk", double samples_per_symbol = 4);
    transmitter(tanner_cxx::code_ptr own, const char *modulation, double samples_per_symbol);

    // Each returns the samples that it has made.
    samples push(const bytes &packet, const tanner_radio_position *position = nullptr);
    samples idle();
    samples finish();
    samples send_all(const std::vector<bytes> &packets);

    tanner_cxx::code_ptr code;
    tanner_cxx::radio_transmitter_ptr core;
    std::vector<tanner_radio_samples> pieces; // Their pointers are stale.
};

struct receiver {
    explicit receiver(double samples_per_symbol = 4, double frequency_offset = 0,
                      double search_range = TANNER_RADIO_USUAL_SEARCH_RANGE,
                      const tanner_cxx::settings &options = {});

    explicit receiver(tanner_radio_receiver *made) : core(made) {}

    receiver &push(const samples &input, size_t piece = SIZE_MAX);
    receiver &finish();
    const tanner_radio_status &status() const;

    tanner_cxx::radio_receiver_ptr core;
    std::vector<bytes> good;
    std::vector<tanner_radio_packet> reports; // Of the failed ones too. Their pointers are stale.
    std::vector<tanner_radio_position> positions;
};

// Frequencies are in cycles per symbol, and amplitudes are relative to the signal's.
struct channel {
    double snr_db = 100; // Es/N0.
    double samples_per_symbol = 4, offset = 0, line_width = 0;
    double dc = 0, spur = 0, spur_frequency = 1.5;
    std::complex<double> echo = 0;
    size_t echo_delay = 8, silence = 500; // Samples.
    bool mirror = false;
    double gain = 1;

    samples pass(const samples &sent, std::mt19937 &random) const;
};

// The offset, phase noise, DC and spur of cheap radios.
channel cheap(double snr_db);

inline samples &operator+=(samples &all, const samples &more)
{
    all.insert(all.end(), more.begin(), more.end());
    return all;
}

} // namespace station

#endif
