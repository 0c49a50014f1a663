// SPDX-License-Identifier: GPL-3.0-or-later
// Stands for librtlsdr, with one radio. It hears noise and its own DC spike, and once the file of
// the stand-in HackRF is there, that too, through a crystal that is 20 ppm off.
#include "stand_in.h"

#include <rtl-sdr.h>

#include <algorithm>
#include <atomic>
#include <complex>
#include <cstring>
#include <random>
#include <vector>

struct rtlsdr_dev {
    uint32_t sample_rate = 2048000, frequency = 0;
    int gain = 0;
    std::atomic<bool> is_cancelled{false};
};

namespace
{

constexpr double crystal = 1 + 20e-6;

// The transmitter's samples, mixed down and averaged over the time of each of the receiver's.
class antenna
{
public:
    // Looks whether the transmitter has sent yet.
    void listen(const rtlsdr_dev &device)
    {
        std::ifstream air(air_path("air"), std::ios::binary);
        air_header sent{};
        if (!d_values.empty() || !air.read(reinterpret_cast<char *>(&sent), sizeof sent))
            return;
        d_values.assign(std::istreambuf_iterator<char>(air), {});
        d_step = sent.sample_rate / (device.sample_rate * crystal);
        d_turn = std::polar(1.0, 2 * M_PI * (sent.frequency - device.frequency * crystal) /
                                     sent.sample_rate);
    }

    bool has_signal() const { return 2 * d_index < d_values.size(); }

    std::complex<double> next()
    {
        std::complex<double> sum = 0;
        for (double wanted = d_step; wanted > 0 && has_signal();) {
            const double share = std::min(wanted, d_left);
            sum += share * d_mixer *
                   std::complex<double>(d_values[2 * d_index], d_values[2 * d_index + 1]);
            wanted -= share;
            d_left -= share;
            if (d_left <= 0) {
                d_left = 1;
                d_index++;
                d_mixer *= d_turn;
            }
        }
        return sum / d_step;
    }

private:
    std::vector<int8_t> d_values;
    size_t d_index = 0;
    double d_step = 1, d_left = 1;
    std::complex<double> d_mixer = 1, d_turn = 1;
};

} // namespace

// NOLINTBEGIN(readability-named-parameter)
extern "C" {

int tanner_is_stand_in()
{
    return 1;
}

int rtlsdr_read_async(rtlsdr_dev_t *device, rtlsdr_read_async_cb_t take, void *context, uint32_t,
                      uint32_t size)
{
    note("rtlsdr receive", 1);
    antenna air;
    std::minstd_rand random(1);
    std::vector<uint8_t> values(size);
    const auto digitise = [&](double value) {
        const double noise = static_cast<double>(random() % 16 + random() % 16) - 15;
        return static_cast<uint8_t>(std::clamp(128 + 0.25 * value + noise + 20, 0.0, 255.0));
    };
    // Noise alone comes only now and then. However busy the machine is, the driver's 15 buffers
    // then hold a short transmission until it is read.
    for (size_t quiet_turns = 0; !device->is_cancelled.exchange(false);) {
        air.listen(*device);
        take_time(size / 2, device->sample_rate);
        quiet_turns = air.has_signal() ? 0 : quiet_turns + 1;
        if (has_fault("stall") || (quiet_turns > 1 && quiet_turns % 30 != 0))
            continue;
        for (size_t i = 0; i < size; i += 2) {
            const auto sample = air.next();
            values[i] = digitise(sample.real());
            values[i + 1] = digitise(sample.imag());
        }
        take(values.data(), size, context);
    }
    return 0;
}

int rtlsdr_open(rtlsdr_dev_t **device, uint32_t)
{
    if (has_fault("busy"))
        return -6;
    *device = new rtlsdr_dev;
    return 0;
}

int rtlsdr_get_device_usb_strings(uint32_t, char *maker, char *product, char *serial)
{
    for (char *const text : {maker, product, serial})
        if (text)
            std::memcpy(text, "1", 2);
    return 0;
}

int rtlsdr_get_tuner_gains(rtlsdr_dev_t *, int *gains)
{
    const int tenths[] = {0, 297, 496};
    if (gains)
        std::copy_n(tenths, std::size(tenths), gains);
    return std::size(tenths);
}

// clang-format off
uint32_t rtlsdr_get_device_count() { return 1; }
const char *rtlsdr_get_device_name(uint32_t) { return "Stand-in"; }
int rtlsdr_get_index_by_serial(const char *) { return 0; }
int rtlsdr_close(rtlsdr_dev_t *device) { delete device; return 0; }
int rtlsdr_cancel_async(rtlsdr_dev_t *device) { device->is_cancelled = true; return 0; }
rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t *) { return RTLSDR_TUNER_R820T; }
uint32_t rtlsdr_get_center_freq(rtlsdr_dev_t *device) { return device->frequency; }
uint32_t rtlsdr_get_sample_rate(rtlsdr_dev_t *device) { return device->sample_rate; }
int rtlsdr_get_tuner_gain(rtlsdr_dev_t *device) { return device->gain; }
int rtlsdr_set_center_freq(rtlsdr_dev_t *device, uint32_t hertz) { return note("rtlsdr frequency", device->frequency = hertz); }
int rtlsdr_set_sample_rate(rtlsdr_dev_t *device, uint32_t rate) { return note("rtlsdr rate", device->sample_rate = rate); }
int rtlsdr_set_tuner_gain(rtlsdr_dev_t *device, int tenths) { return note("rtlsdr gain", (device->gain = tenths) / 10.0); }
int rtlsdr_set_tuner_gain_mode(rtlsdr_dev_t *, int manual) { return note("rtlsdr manual", manual); }
int rtlsdr_get_freq_correction(rtlsdr_dev_t *) { return 0; }
int rtlsdr_reset_buffer(rtlsdr_dev_t *) { return 0; }
int rtlsdr_set_agc_mode(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_bias_tee(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_direct_sampling(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_freq_correction(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_offset_tuning(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_testmode(rtlsdr_dev_t *, int) { return 0; }
int rtlsdr_set_tuner_bandwidth(rtlsdr_dev_t *, uint32_t) { return 0; }
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t *, int, int) { return 0; }
// clang-format on
}
// NOLINTEND(readability-named-parameter)
