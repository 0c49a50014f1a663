// SPDX-License-Identifier: GPL-3.0-or-later
// tanner send.
#include "commands.h"
#include "device.h"
#include "iq_writer.h"
#include "packet_source.h"
#include "process.h"

#include "cxx/radio.h"

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr double frame_symbols = 16000;  // Of a stream, within a factor of two.
constexpr double silence_seconds = 0.01; // A radio gets so much at a time between bursts.

// Moves a source's packets through the transmitter, and fills the time between them.
class sender
{
public:
    sender(tanner_radio_transmitter *transmitter, bool is_stream, signal_rates rates,
           iq_writer &writer, bool is_radio)
        : d_transmitter(transmitter), d_is_stream(is_stream), d_is_radio(is_radio), d_rates(rates),
          d_writer(writer), d_frame_seconds(frame_symbols / rates.symbols),
          d_next_fill(seconds_now() + d_frame_seconds / 2)
    {
    }

    // Sends a packet, or else what is due while the source is silent.
    void step(packet_source &source)
    {
        if (const auto packet = source.next(source.is_live() ? time_to_fill() : 0)) {
            tanner_error err{};
            if (!tanner_radio_transmitter_push(d_transmitter, packet->data, packet->size,
                                               &packet->position, take, this, &err))
                raise(err);
            d_packets++;
        } else if (d_is_radio && !d_is_stream) {
            // A driver sends only full buffers, so silence must push the last burst out.
            const auto count = static_cast<size_t>(std::ceil(silence_seconds * d_rates.samples));
            put(std::vector<float>(2 * count).data(), count);
        } else if (d_is_stream && (d_is_radio || time_to_fill() <= 0)) {
            tanner_radio_transmitter_idle(d_transmitter, take, this);
        }
        if (d_failure)
            std::rethrow_exception(d_failure);
    }

    void finish()
    {
        tanner_radio_transmitter_finish(d_transmitter, take, this);
        if (d_failure)
            std::rethrow_exception(d_failure);
        d_writer.finish();
    }

    double signal_seconds() const { return static_cast<double>(d_samples) / d_rates.samples; }

    std::string summary(const packet_source &source) const
    {
        const uint64_t bytes = source.position().offset;
        const double rate = d_samples ? 8e-3 * static_cast<double>(bytes) / signal_seconds() : 0;
        return join(bytes, source.size() > bytes ? join(" of ", *source.size()) : "", " bytes in ",
                    d_packets, d_packets == 1 ? " packet, " : " packets, ",
                    with_decimals(signal_seconds(), 2), " s of signal at ", with_decimals(rate, 1),
                    " kb/s");
    }

private:
    // A radio sets the pace by taking samples. For a file or a pipe, the clock does.
    double time_to_fill() const
    {
        if (d_is_radio)
            return std::min((d_is_stream ? d_frame_seconds : silence_seconds) / 5, longest_wait);
        return d_is_stream ? std::min(d_next_fill - seconds_now(), longest_wait) : longest_wait;
    }

    void put(const float *samples, size_t count)
    {
        d_writer.write(samples, count);
        d_samples += count;
        // Data that has run far ahead of the clock must not hold back what comes behind it.
        d_next_fill = std::min(d_next_fill + static_cast<double>(count) / d_rates.samples,
                               seconds_now() + std::max(2 * d_frame_seconds, 0.25));
    }

    // It runs beneath C frames, so a failure waits.
    static void take(void *user, const tanner_radio_samples *piece) noexcept
    {
        auto *const self = static_cast<sender *>(user);
        try {
            if (!self->d_failure)
                self->put(piece->samples, piece->count);
        } catch (...) {
            self->d_failure = std::current_exception();
        }
    }

    tanner_radio_transmitter *d_transmitter;
    bool d_is_stream, d_is_radio;
    signal_rates d_rates;
    iq_writer &d_writer;
    double d_frame_seconds, d_next_fill;
    uint64_t d_samples = 0, d_packets = 0;
    std::exception_ptr d_failure;
};

void parse_send(arguments &call)
{
    call.add_value("output,o", "IQ",
                   "Write the samples to this file, or with - to standard output.");
    call.add_value(
        "code", "CODE",
        "The name of a built-in code, or a code's file. A block code sends each packet as a burst, "
        "and a convolutional code sends one stream. Default: " TANNER_RADIO_USUAL_CODE ".");
    call.add_value("modulation", "NAME",
                   join("The constellation. One of: ", list_of(tanner_radio_modulation_name),
                        ". Default: " TANNER_RADIO_USUAL_MODULATION "."));
    call.add_value("packet-size", "BYTES",
                   "Put at most this many bytes in a packet. A UDP datagram is always one packet. "
                   "Default: what fills whole codewords.");
    add_signal_flags(call);
    call.add_code_flags();
    call.parse();
}

} // namespace

status run_send(arguments &call)
{
    parse_send(call);
    const bool is_radio = uses_device(call, call.has("output"), "-o IQ");
    const std::string in = call.operand(0).value_or("-"), out = call.text("output").value_or("");
    if (is_udp(out))
        refuse("-o takes samples, which go to a file or a pipe; udp:// is for the data, as IN");
    if (is_udp(in) && call.has("packet-size"))
        refuse("each datagram of ", in, " is one packet; leave out --packet-size");
    const signal_rates rates = read_rates(call);
    const double seconds = read_seconds(call);
    const auto name = name_recording(out, call.text("iq-format"));
    const auto code = call.code(call.text("code").value_or(TANNER_RADIO_USUAL_CODE));
    const std::string modulation = call.text("modulation").value_or(TANNER_RADIO_USUAL_MODULATION);
    const auto transmitter =
        make_radio_transmitter(code.get(), modulation, rates.samples_per_symbol());
    const size_t packet_size =
        call.whole("packet-size", 1, TANNER_RADIO_MAX_PACKET)
            .value_or(tanner_radio_transmitter_packet_size(transmitter.get()));

    // Opening a named pipe may wait, and until then a signal may simply end the command.
    if (is_udp(in))
        catch_signals();
    progress messages;
    packet_source source(in, packet_size, messages);
    std::optional<device> radio;
    std::optional<iq_writer> writer;
    if (!is_radio) {
        refuse_overwriting(source.descriptor(), name.path);
        writer.emplace(name, rates.samples);
        if (source.is_live())
            writer->publish();
    }
    catch_signals();
    if (is_radio) {
        radio.emplace(call, true, rates.samples, (1 + TANNER_RADIO_ROLL_OFF) * rates.symbols);
        writer.emplace(radio->samples(), "the radio");
    }

    const double start = seconds_now();
    sender sending(transmitter.get(), tanner_code_is_convolutional(code.get()), rates, *writer,
                   is_radio);
    while (!source.has_ended()) {
        sending.step(source);
        const double elapsed = source.is_live() ? seconds_now() - start : sending.signal_seconds();
        if (!source.has_ended() && (caught_signal() || elapsed >= seconds))
            source.stop(!caught_signal());
        if (messages.is_due())
            messages.show(sending.summary(source));
    }
    sending.finish();
    if (radio)
        radio->close();
    messages.say("sent ", sending.summary(source), ", as transfer ",
                 transfer_name(source.position().transfer));
    if (source.shortfall().empty())
        return success;
    messages.say(source.shortfall());
    return checks_fail;
}

} // namespace tanner_command
