// SPDX-License-Identifier: GPL-3.0-or-later
// tanner encode and decode.
#include "commands.h"
#include "process.h"
#include "streams.h"

#include "base/bits.h"
#include "cxx/driver/text.h"

#include <algorithm>
#include <cstring>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr size_t chunk = 1 << 16; // Bits or LLRs.

void parse_call(arguments &call, unsigned users)
{
    call.add_switch("packed", "The message is any file of bytes, and comes back with its exact "
                              "length. Implies --padding marked.");
    call.add_code_flags();
    call.add_options(users);
    call.add_rate_flag();
    call.parse();
}

settings options_for(const arguments &call, const tanner_code *code)
{
    auto options = call.options(code);
    if (call.has("packed")) {
        options.emplace("padding", "marked");
        if (std::strcmp(tanner_options_get(make_options(options).get(), "padding"), "marked") != 0)
            refuse("--packed keeps the length by marked padding; leave out --padding ",
                   options["padding"]);
    }
    return options;
}

// As float32 these bytes would all be below 1e-37, and as int8 never negative, which no demodulator
// gives.
bool looks_like_bits(const uint8_t *bytes, size_t count)
{
    constexpr size_t enough = 64;
    return count >= enough && *std::max_element(bytes, bytes + count) == 1;
}

// Feeds all of the input to the decoder, and returns the number of bytes left over at its end.
size_t feed(input_stream &in, tanner_decoder *decoder, tanner_report_sink *take, void *user,
            bit_output &out)
{
    std::vector<float> soft(chunk);
    auto *const bytes = reinterpret_cast<uint8_t *>(soft.data());
    const size_t size = tanner_decoder_input_size(decoder);
    const bool takes_bits =
        std::strcmp(tanner_options_get(tanner_decoder_options(decoder), "input"), "bits") == 0;
    size_t held = 0;
    for (bool first = true;; first = false) {
        if (tanner_decoder_is_waiting(decoder) && !in.is_ready())
            tanner_decoder_flush(decoder, take, user);
        out.flush();
        const size_t count = in.read(bytes + held, chunk * size - held);
        if (count == 0)
            return held;
        if (first && !takes_bits && looks_like_bits(bytes, count))
            refuse(in.name(), " holds bits, one to a byte; decode takes ",
                   size == 1 ? "int8" : "float32",
                   " soft values, "
                   "such as 8 for a 1 and -8 for a 0, unless you say --input bits");
        if (takes_bits && *std::max_element(bytes, bytes + count) > 1)
            refuse(in.name(),
                   " holds bytes other than 0 and 1; --input bits takes one bit to a byte");
        const size_t values = (held + count) / size;
        held = (held + count) % size;
        tanner_decoder_push(decoder, soft.data(), values, take, user);
        std::memmove(bytes, bytes + values * size, held);
    }
}

} // namespace

status run_encode(arguments &call)
{
    parse_call(call, TANNER_FOR_ENCODER);
    const auto code = call.code();
    const auto encoder = make_encoder(code.get(), options_for(call, code.get()));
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
        tanner_encoder_push(encoder.get(), bits.data(), good, take, &put, &err);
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
    parse_call(call, for_decoders);
    const auto code = call.code();
    const auto decoder = make_decoder(code.get(), options_for(call, code.get()));
    if (call.has("packed") && tanner_decoder_output_size(decoder.get()) != 1)
        refuse("--packed gives bytes, and --output soft values; keep one");
    input_stream in(call.operand(1).value_or("-"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), call.has("packed"), in);

    uint64_t reports = 0, failures = 0, position = 0, first_failure = 0;
    auto put = [&](const tanner_report *report) {
        reports++;
        if (!report->ok && failures++ == 0)
            first_failure = position;
        if (report->new_lock && position > 0)
            std::cerr << "tanner: locked at message bit " << position << '\n';
        position += report->count;
        if (report->soft)
            out.put(reinterpret_cast<const uint8_t *>(report->soft),
                    report->soft_count * sizeof(float));
        else
            out.put(report->bits, report->count);
    };
    tanner_report_sink *const take = sink<decltype(put)>;
    const size_t stray_bytes = feed(in, decoder.get(), take, &put, out);
    tanner_error err{};
    const tanner_outcome outcome = tanner_decoder_finish(decoder.get(), take, &put, &err);
    out.flush();

    if (failures)
        std::cerr << "tanner: checks fail in " << failures << " of " << reports
                  << (tanner_code_is_convolutional(code.get()) ? " segments" : " frames")
                  << ", first at message bit " << first_failure << '\n';
    if (stray_bytes)
        refuse(in.name(), " ends ", stray_bytes,
               " bytes into a soft value; each is a float32 of 4 bytes");
    // Even an empty file is sent as something, so there an empty input means a fault upstream.
    if (outcome == TANNER_FAILED ||
        (outcome == TANNER_WARNING && reports == 0 && call.has("packed")))
        refuse(in.name(), ": ", err.message);
    settle(outcome, err);
    if (out.loose_bits() && !failures)
        refuse(in.name(), " holds a message of ", position,
               " bits, which is not whole bytes; use --packed on both sides or on neither");
    out.commit();
    return failures ? checks_fail : success;
}

} // namespace tanner_command
