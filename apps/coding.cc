// SPDX-License-Identifier: GPL-3.0-or-later
// tanner encode and decode.
#include "commands.h"
#include "llr_source.h"
#include "process.h"
#include "streams.h"
#include "syndromes.h"
#include "transport.h"

#include "base/bits.h"
#include "cxx/driver/text.h"

#include <algorithm>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr size_t chunk = 1 << 16; // Bits.

void parse_call(arguments &call, unsigned users)
{
    call.add_switch("packed",
                    "Treat the message as bytes of eight bits, so that it can be any file. This "
                    "implies --padding marked, which keeps the file's exact length. With --padding "
                    "zeros the bytes have no end marker, as other equipment expects.");
    call.add_code_flags();
    call.add_options(users, {"input"});
    if (users & for_decoders)
        call.add_option(input_flag());
    call.add_rate_flag();
    add_transport_flags(call);
    call.parse();
}

settings options_for(const arguments &call, const tanner_code *code)
{
    auto options = call.options(code);
    if (call.has("packed"))
        options.emplace("padding", "marked");
    return options;
}

void give_warnings(tanner_decoder *decoder)
{
    for (tanner_error warning; tanner_decoder_warning(decoder, &warning);)
        warn(warning.message);
}

void feed(input_stream &in, llr_source &source, tanner_decoder *decoder, tanner_report_sink *take,
          void *user, bit_output &out)
{
    // An endless input is warned of too, but not so early that a message's idle start would be.
    constexpr uint64_t values_between_warnings = 1 << 22;
    uint64_t values = 0;
    for (bool more = true; more;) {
        if (tanner_decoder_is_waiting(decoder) && !in.is_ready())
            tanner_decoder_flush(decoder, take, user);
        out.flush();
        more = source.next();
        tanner_decoder_push(decoder, source.values(), source.count(), take, user);
        if ((values += source.count()) >= values_between_warnings) {
            give_warnings(decoder);
            values = 0;
        }
    }
}

// Judges how a packed file ends. Marked padding is a 1 and then zeros, and nothing else marks the
// last frame. So a file that is cut off behind a frame passes as whole if its data ends that way.
class packed_ending
{
public:
    explicit packed_ending(const tanner_code *code) : d_k(tanner_code_k(code)) {}

    void see(const tanner_report &report, uint64_t end)
    {
        d_padding = d_k - report.count % d_k;
        if (report.count % d_k != 0 || !report.ok)
            return;
        const auto last = std::make_reverse_iterator(report.bits + report.count);
        const size_t zeros = std::find(last, last + static_cast<ptrdiff_t>(report.count), 1) - last;
        if (zeros < std::min(d_k, report.count) && (end - zeros - 1) % 8 == 0)
            d_longest_lookalike = std::max(d_longest_lookalike, zeros + 1);
    }

    size_t padding() const { return d_padding; }

    // Data seldom ends in longer padding, unless earlier frames have shown that it does.
    bool is_doubtful() const { return d_padding <= std::max<size_t>(16, d_longest_lookalike); }

private:
    size_t d_k, d_padding = 0, d_longest_lookalike = 0;
};

struct decoded_so_far {
    uint64_t reports = 0, failures = 0, bits = 0, first_failure = 0;
    bool last_is_ok = true;
};

void tell_failures(const decoded_so_far &seen, bool is_stream, bool has_tail)
{
    if (seen.failures == 0)
        return;
    std::cerr << "tanner: checks fail in " << seen.failures << " of " << seen.reports
              << (is_stream ? " segments" : " frames") << ", first at message bit "
              << seen.first_failure << '\n';
    if (has_tail && !seen.last_is_ok && seen.failures <= 2)
        std::cerr << "tanner: the stream does not end in its tail, so it may have been cut off\n";
}

void judge_packed_file(const std::string &name, const packed_ending &ending, uint64_t bits,
                       bool has_tail)
{
    if (bits % 8 != 0)
        refuse(name, " holds a message of ", bits, " bits, which is not whole bytes; ",
               has_tail ? "" : "it was cut off behind a frame or instant, or ",
               "it was not encoded with --packed; --padding zeros gives all that there is");
    if (!has_tail && ending.is_doubtful())
        warn(join(name, " may have been cut off: only ", ending.padding(),
                  " bits of padding mark its end, and data can look like that; check that the "
                  "message should have ",
                  bits / 8, " bytes"));
}

} // namespace

status run_encode(arguments &call)
{
    parse_call(call, TANNER_FOR_ENCODER);
    if (is_for_transport(call))
        return encode_transport(call);
    const auto code = call.code();
    const auto options = options_for(call, code.get());
    const auto encoder = make_encoder(code.get(), options);
    check_mask(code.get(), options);
    input_stream in(call.operand(1).value_or("-"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), false, in);
    auto put = [&](const uint8_t *bits, size_t count) { out.put(bits, count); };
    tanner_bit_sink *const take = sink<decltype(put)>;

    const bool packed = call.has("packed");
    std::vector<uint8_t> bytes(chunk / 8), bits(chunk);
    auto &raw = packed ? bytes : bits;
    tanner_error err{};
    while (const size_t count = in.read(raw.data(), raw.size())) {
        if (packed)
            tanner_unpack_bits(bytes.data(), count, bits.data());
        // The encoder supplies the message for a byte that is no bit. Its output is dropped.
        const size_t all = packed ? 8 * count : count;
        const size_t good = packed || *std::max_element(bits.data(), bits.data() + all) <= 1
                                ? all
                                : std::find_if(bits.data(), bits.data() + all, [](uint8_t byte) {
                                      return byte > 1;
                                  }) - bits.data();
        if (!tanner_encoder_push(encoder.get(), bits.data(), good, take, &put, &err))
            refuse(in.name(), ": ", err.message);
        if (good < all && !tanner_encoder_push(
                              encoder.get(), &bits[good], 1, [](void *, const uint8_t *, size_t) {},
                              nullptr, &err))
            refuse(in.name(), ": ", err.message, "; --packed takes any file of bytes");
        out.flush();
    }
    settle(tanner_encoder_finish(encoder.get(), take, &put, &err), err);
    out.commit();
    return success;
}

status run_decode(arguments &call)
{
    call.add_value(
        "syndrome", "FILE",
        "Find the likeliest words that have the syndromes in FILE, in place of codewords. FILE has "
        "a byte for each parity check of each frame. --output word gives every bit of the words.");
    parse_call(call, for_decoders);
    if (is_for_transport(call))
        return decode_transport(call);
    const auto code = call.code();
    auto options = options_for(call, code.get());
    const std::string type = llr_source::take_type(options);
    std::optional<syndrome_file> syndromes;
    if (call.text("syndrome") == "-" && call.operand(1).value_or("-") == "-")
        refuse("--syndrome and IN are both standard input; name a file for one");
    if (const auto path = call.text("syndrome"))
        syndromes.emplace(*path, code.get());
    const auto decoder =
        syndromes ? syndromes->make_decoder(options) : make_decoder(code.get(), options);
    const auto is_set = [&](const char *name, const std::string &value) {
        return tanner_options_get(tanner_decoder_options(decoder.get()), name) == value;
    };
    if (call.has("packed") && tanner_decoder_output_size(decoder.get()) != 1)
        refuse("--packed gives bytes, and --output soft values; keep one");
    const bool gives_words = is_set("output", "word");
    if (call.has("packed") && gives_words)
        refuse("--packed gives the message, and --output word the codeword; keep one");
    const bool is_stream = tanner_code_is_convolutional(code.get());
    const bool has_tail = is_stream && is_set("ending", "terminated");
    const bool keeps_length = call.has("packed") && is_set("padding", "marked");
    give_warnings(decoder.get());
    input_stream in(call.operand(1).value_or("-"));
    llr_source source(in, type, call.has("scale"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), call.has("packed"), in);

    decoded_so_far seen;
    packed_ending ending(code.get());
    auto put = [&](const tanner_report *report) {
        if (syndromes && syndromes->failure())
            return out.fail(syndromes->failure());
        seen.reports++;
        seen.last_is_ok = report->ok;
        if (!report->ok && seen.failures++ == 0)
            seen.first_failure = seen.bits;
        if (report->new_lock && seen.bits > 0)
            std::cerr << "tanner: locked at message bit " << seen.bits << '\n';
        seen.bits += report->count;
        if (keeps_length)
            ending.see(*report, seen.bits);
        const auto [items, count] = output_of(*report, code.get(), gives_words);
        out.put(static_cast<const uint8_t *>(items),
                count * tanner_decoder_output_size(decoder.get()));
    };
    tanner_report_sink *const take = sink<decltype(put)>;
    feed(in, source, decoder.get(), take, &put, out);
    tanner_error err{};
    const tanner_outcome outcome = tanner_decoder_finish(decoder.get(), take, &put, &err);
    out.flush();

    tell_failures(seen, is_stream, has_tail);
    give_warnings(decoder.get());
    source.check_end();
    // Even an empty file is sent as something, so there an empty input means a fault upstream.
    if (outcome == TANNER_FAILED ||
        (outcome == TANNER_WARNING && seen.reports == 0 && keeps_length))
        refuse(in.name(), ": ", err.message);
    settle(outcome, err);
    if (syndromes)
        syndromes->finish();
    if (keeps_length && !seen.failures)
        judge_packed_file(in.name(), ending, seen.bits, has_tail);
    else if (!keeps_length && out.loose_bits())
        warn(join("the message has ", seen.bits, " bits, so zeros fill up its last byte"));
    out.commit();
    return seen.failures ? checks_fail : success;
}

} // namespace tanner_command
