// SPDX-License-Identifier: GPL-3.0-or-later
// tanner receive --standard.
#include "reception.h"
#include "transfer.h"

#include "cxx/standards.h"

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

// Seven transport packets fit an Ethernet frame, and video players expect that many.
constexpr size_t transport_datagram = size_t{7} * 188;

// A standard's data has no end and no offsets, so it is written as it comes.
class standard_reception final : public data_reception
{
public:
    standard_reception(const arguments &call, signal_rates rates, search_band band,
                       const std::string &out_name, progress &messages)
        : data_reception(rates, messages), d_out(out_name)
    {
        const struct {
            double sample_rate, frequency_offset, search_range;
        } link{1, band.offset, band.range};
        if (call.text("standard") == "ccsds") {
            const struct {
                double roll_off;
                std::string randomizer;
            } wanted{call.number("roll-off", 0.1, 1).value_or(TANNER_CCSDS_USUAL_ROLL_OFF),
                     call.text("randomizer").value_or("auto")};
            d_code = call.code(*call.text("code"));
            d_receiver =
                make_ccsds_receiver(d_code.get(), call.text("modulation").value_or("bpsk"),
                                    rates.samples_per_symbol(), call.options(), link, wanted);
            return;
        }
        call.refuse_code_flags();
        const struct {
            uint32_t gold_code;
            std::optional<uint64_t> stream;
            bool bbframes, drop_failed;
        } wanted{static_cast<uint32_t>(
                     call.whole("gold-code", 0, TANNER_DVBS2_MAX_GOLD_CODE).value_or(0)),
                 call.whole("stream", 0, UINT8_MAX), call.has("bbframes"), call.has("drop-failed")};
        d_receiver = make_dvbs2_receiver(rates.samples_per_symbol(), call.options(), link, wanted);
        d_flags_failed = flags_failed_packets(wanted);
        d_datagram = wanted.bbframes ? 0 : transport_datagram;
    }

    bool has_begun() const override { return facts().packets > 0; }

    std::string summary() const override
    {
        const auto &s = facts();
        if (s.codewords == 0)
            return s.headers > 0 ? "only dummy frames" : "no signal yet";
        const tanner_dvbs2_status *const dvbs2 = tanner_dvbs2_receiver_status(d_receiver.get());
        return join(s.bytes, " bytes, ", dvbs2 ? dvbs2->modcod : s.modulation, ", SNR ",
                    with_decimals(s.snr_db, 1), " dB, ",
                    dvbs2 ? "margin " + with_decimals(s.margin_db, 1) + " dB, " : "", offset_text(),
                    ", errors in ", s.failed_codewords, " of ", s.codewords, " frames");
    }

private:
    void take(const tanner_radio_packet &packet) override
    {
        if (!packet.ok && !d_flags_failed)
            return;
        d_waiting.insert(d_waiting.end(), packet.data, packet.data + packet.size);
        if (d_out.udp && d_waiting.size() >= d_datagram)
            write_waiting();
    }

    void pass_on(bool has_ended) override
    {
        if (d_out.file || has_ended)
            write_waiting();
        d_notices.give(d_receiver.get(), has_ended,
                       [&](const std::string &line) { d_messages.say(line); });
        if (facts().refused_headers > 0 && !std::exchange(d_has_refused, true))
            d_messages.say(facts().refusal);
    }

    // An older file stays until there is something to take its place.
    void write_waiting()
    {
        if (d_waiting.empty())
            return;
        if (d_out.udp) {
            d_out.udp->send(d_waiting.data(), d_waiting.size());
        } else {
            d_out.file->publish();
            d_out.file->write(d_waiting.data(), d_waiting.size());
        }
        d_waiting.clear();
    }

    bool conclude() override
    {
        const auto &s = facts();
        if (s.headers > 0)
            d_messages.say("received ", summary(), s.is_mirrored ? " (I and Q swapped)" : "");
        const tanner_dvbs2_status *const dvbs2 = tanner_dvbs2_receiver_status(d_receiver.get());
        if (dvbs2 && s.packets == 0 && dvbs2->other_frames > 0)
            d_messages.say("stream ", dvbs2->stream, " was not among those that were heard");
        if (d_flags_failed && s.failed_packets > 0)
            d_messages.say(s.failed_packets, " packets have their transport error indicator set");
        return s.packets > 0 && s.failed_packets + s.failed_codewords + s.refused_headers == 0;
    }

    data_output d_out;
    bool d_flags_failed = false, d_has_refused = false;
    size_t d_datagram = 0; // Bytes that wait for each other; with 0 each frame is a datagram.
    std::vector<uint8_t> d_waiting;
    standard_notices d_notices{
        {"--bbframes", "--stream", "--gold-code", "--code and --randomizer"}};
};

} // namespace

void add_standard_flags(arguments &call)
{
    call.add_group("Flags for the signals of standards", [&] {
        call.add_value("standard", "NAME",
                       "Receive this standard, in place of the signal of 'tanner send'. One of: "
                       "dvbs2, ccsds.");
        call.add_value("stream", "ID",
                       "For dvbs2, take this one of several input streams, from 0 to 255. Default: "
                       "the first.");
        call.add_value(
            "gold-code", "N",
            "For dvbs2, the number of the physical layer's scrambling sequence. Default: 0.");
        call.add_switch(
            "bbframes",
            "For dvbs2, write baseband frames (BBFRAMEs) in place of a transport stream.");
        call.add_switch(
            "drop-failed",
            "For dvbs2, leave out the packets that failed, instead of marking them as errors.");
        call.add_value("modulation", "NAME",
                       "For ccsds, the constellation. One of: bpsk, qpsk. Default: bpsk.");
        call.add_value(
            "roll-off", "X",
            "For ccsds, the roll-off factor of the pulse, from 0.1 to 1. Default: 0.35.");
        call.add_value("randomizer", "NAME",
                       join("For ccsds, the pseudo-randomizer. One of: auto, ",
                            list_of(tanner_randomizer_name), ". Default: auto."));
    });
}

void check_standard_flags(const arguments &call)
{
    const std::string standard = call.text("standard").value_or("");
    if (call.has("standard") && standard != "dvbs2" && standard != "ccsds")
        refuse("--standard: found '", standard, "'; use dvbs2 or ccsds");
    const auto only_if = [&](bool fits, const char *use,
                             std::initializer_list<const char *> flags) {
        for (const char *flag : flags)
            if (!fits && call.has(flag))
                refuse("--", flag, " is for ", use, "; leave it out");
    };
    only_if(standard == "dvbs2", "--standard dvbs2",
            {"stream", "gold-code", "bbframes", "drop-failed"});
    only_if(standard == "ccsds", "--standard ccsds", {"modulation", "roll-off", "randomizer"});
    only_if(standard.empty(), "the signal of tanner send", {"transfer", "once"});
    only_if(standard != "dvbs2", "signals that do not name their code, and DVB-S2 does", {"code"});
    if (standard == "ccsds" && !call.has("code"))
        refuse("--standard ccsds needs --code, such as ccsds-ar4ja-1024-1/2 or ccsds-c2-8160");
}

std::unique_ptr<data_reception> receive_standard(const arguments &call, signal_rates rates,
                                                 search_band band, const std::string &out_name,
                                                 progress &messages)
{
    return std::make_unique<standard_reception>(call, rates, band, out_name, messages);
}

} // namespace tanner_command
