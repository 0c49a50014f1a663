// SPDX-License-Identifier: GPL-3.0-or-later
// Stands for libhackrf, with one radio that transmits into a file.
#include "stand_in.h"

#include <libhackrf/hackrf.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <deque>
#include <vector>

struct hackrf_device {
    air_header tuning{};
    std::atomic<bool> is_streaming{false};
    std::thread stream;
};

namespace
{

constexpr size_t transfer_size = 262144, transfers_in_flight = 4;

// As in the real library, the transfers that are still in flight are lost when the stream stops.
void transmit(hackrf_device *device, hackrf_sample_block_cb_fn fill, void *context)
{
    std::ofstream air(air_path("air.part"), std::ios::binary);
    air.write(reinterpret_cast<const char *>(&device->tuning), sizeof device->tuning);
    std::deque<std::vector<uint8_t>> flying;
    while (device->is_streaming) {
        hackrf_transfer transfer{};
        transfer.device = device;
        transfer.buffer = flying.emplace_back(transfer_size).data();
        transfer.buffer_length = transfer.valid_length = transfer_size;
        transfer.tx_ctx = context;
        fill(&transfer);
        if (flying.size() <= transfers_in_flight)
            continue;
        take_time(transfer_size / 2, device->tuning.sample_rate);
        // Leaving out silence also leaves out the underflows of a busy machine.
        const auto &sent = flying.front();
        if (*std::max_element(sent.begin(), sent.end()) != 0)
            air.write(reinterpret_cast<const char *>(sent.data()), transfer_size);
        flying.pop_front();
    }
    air.close();
    std::rename(air_path("air.part").c_str(), air_path("air").c_str());
}

} // namespace

// NOLINTBEGIN(readability-named-parameter)
extern "C" {

int tanner_is_stand_in()
{
    return 1;
}

int hackrf_open_by_serial(const char *, hackrf_device **device)
{
    note("hackrf open", 1);
    while (has_fault("hang"))
        take_time(1, 10);
    if (has_fault("busy"))
        return HACKRF_ERROR_BUSY;
    *device = new hackrf_device;
    return HACKRF_SUCCESS;
}

int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn fill, void *context)
{
    device->is_streaming = true;
    if (!has_fault("stall"))
        device->stream = std::thread(transmit, device, fill, context);
    return note("hackrf transmit", 1);
}

int hackrf_stop_tx(hackrf_device *device)
{
    device->is_streaming = false;
    if (device->stream.joinable())
        device->stream.join();
    return HACKRF_SUCCESS;
}

int hackrf_close(hackrf_device *device)
{
    hackrf_stop_tx(device);
    delete device;
    return HACKRF_SUCCESS;
}

hackrf_device_list_t *hackrf_device_list()
{
    auto *const list = new hackrf_device_list_t{};
    list->devicecount = 1;
    return list;
}

int hackrf_board_partid_serialno_read(hackrf_device *, read_partid_serialno_t *numbers)
{
    *numbers = {{0, 0}, {0, 0, 0, 1}};
    return HACKRF_SUCCESS;
}

// clang-format off
int hackrf_init() { return 0; }
int hackrf_exit() { return 0; }
void hackrf_device_list_free(hackrf_device_list_t *list) { delete list; }
int hackrf_device_list_open(hackrf_device_list_t *, int, hackrf_device **device) { return hackrf_open_by_serial("", device); }
int hackrf_is_streaming(hackrf_device *device) { return device->is_streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED; }
int hackrf_start_rx(hackrf_device *, hackrf_sample_block_cb_fn, void *) { return HACKRF_ERROR_OTHER; }
int hackrf_stop_rx(hackrf_device *) { return 0; }
int hackrf_board_id_read(hackrf_device *, uint8_t *id) { *id = 2; return 0; }
int hackrf_si5351c_read(hackrf_device *, uint16_t, uint16_t *value) { *value = 0x51; return 0; }
int hackrf_version_string_read(hackrf_device *, char *version, uint8_t) { *version = '\0'; return 0; }
const char *hackrf_board_id_name(hackrf_board_id) { return "Stand-in"; }
const char *hackrf_error_name(hackrf_error) { return "a fault of the stand-in"; }
uint32_t hackrf_compute_baseband_filter_bw(uint32_t width) { return width; }
uint32_t hackrf_compute_baseband_filter_bw_round_down_lt(uint32_t width) { return width; }
int hackrf_set_baseband_filter_bandwidth(hackrf_device *, uint32_t width) { return note("hackrf filter", width); }
int hackrf_set_freq(hackrf_device *device, uint64_t hertz) { return note("hackrf frequency", device->tuning.frequency = static_cast<double>(hertz)); }
int hackrf_set_sample_rate(hackrf_device *device, double rate) { return note("hackrf rate", device->tuning.sample_rate = rate); }
int hackrf_set_amp_enable(hackrf_device *, uint8_t on) { return note("hackrf amplifier", on); }
int hackrf_set_antenna_enable(hackrf_device *, uint8_t on) { return note("hackrf bias", on); }
int hackrf_set_txvga_gain(hackrf_device *, uint32_t gain) { return note("hackrf gain", gain); }
int hackrf_set_lna_gain(hackrf_device *, uint32_t) { return 0; }
int hackrf_set_vga_gain(hackrf_device *, uint32_t) { return 0; }
// clang-format on
}
// NOLINTEND(readability-named-parameter)
