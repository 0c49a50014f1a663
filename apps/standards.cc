// SPDX-License-Identifier: GPL-3.0-or-later
// tanner bch, frame and deframe.
#include "commands.h"
#include "llr_source.h"
#include "process.h"
#include "streams.h"

#include "base/bits.h"
#include "cxx/bch.h"
#include "cxx/ccsds.h"
#include "cxx/driver/text.h"
#include "cxx/modem.h"

#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

void send_cltu(const tanner_code *code, const std::string &tail, input_stream &in, bit_output &out)
{
    std::vector<uint8_t> bytes(TANNER_MAX_CLTU_BYTES + 1);
    size_t count = 0;
    for (size_t piece = 1; piece > 0 && count < bytes.size(); count += piece)
        piece = in.read(&bytes[count], bytes.size() - count);
    if (count == bytes.size())
        refuse(in.name(), " is too long for a CLTU, which holds 1 to ", TANNER_MAX_CLTU_BYTES,
               " bytes; give one transfer frame to each call");
    const auto bits = encode_cltu(code, bytes.data(), count, tail);
    out.put(bits.data(), bits.size());
}

void send_telemetry(const tanner_code *code, const std::string &randomizer, input_stream &in,
                    bit_output &out)
{
    const size_t k = tanner_code_k(code);
    if (tanner_code_is_convolutional(code) || k % 8 != 0)
        refuse(tanner_code_name(code), " has no frames of whole bytes; use a block code such as ",
               "ccsds-ar4ja-1024-1/2 or ccsds-c2-8160");
    const auto encoder = make_encoder(code);
    const framer_ptr framer(
        checked(tanner_framer_create, tanner_ccsds_marker(code), tanner_code_n(code), false, 0, 0));
    checked(tanner_framer_set_randomizer, framer.get(), randomizer.c_str());
    auto put = [&](const uint8_t *bits, size_t count) { out.put(bits, count); };
    auto mark = [&](const uint8_t *bits, size_t count) {
        tanner_framer_push(framer.get(), bits, count, sink<decltype(put)>, &put);
    };
    std::vector<uint8_t> bytes(k / 8), bits(k);
    while (in.read_frame(bytes)) {
        tanner_unpack_bits(bytes.data(), bytes.size(), bits.data());
        tanner_encoder_push(encoder.get(), bits.data(), k, sink<decltype(mark)>, &mark, nullptr);
        out.flush();
    }
}

status judge_frames(const std::string &name, const tanner_code *code,
                    const tanner_ccsds_counts &counts)
{
    if (counts.frames == 0) {
        std::cerr << "tanner: " << name
                  << " holds no marker; check the code and --input, and give --qpsk for QPSK\n";
        return checks_fail;
    }
    std::cerr << "tanner: " << counts.frames - counts.failed_frames << " of " << counts.frames
              << " frames are good, with " << counts.slips << " slips; ";
    if (counts.failed_frames == counts.frames)
        std::cerr << why_frames_fail(code, counts) << '\n';
    else
        std::cerr << "the randomizer is " << counts.randomizer << '\n';
    return counts.failed_frames ? checks_fail : success;
}

} // namespace

status run_bch(arguments &call)
{
    call.parse();
    const std::string task = call.operand(0).value_or("");
    if (task != "encode" && task != "decode")
        refuse("'", task, "' is no task; use encode or decode");
    const auto bch = make_bch(call.code(call.operand(1).value_or("")).get());
    const size_t n = tanner_bch_n(bch.get()), k = tanner_bch_k(bch.get());
    input_stream in(call.operand(2).value_or("-"));
    catch_signals();
    bit_output out(call.operand(3).value_or("-"), false, in);
    const bool encodes = task == "encode";
    std::vector<uint8_t> frame(encodes ? k : n), parity(encodes ? n - k : 0);
    uint64_t frames = 0, failures = 0;
    for (; in.read_bits(frame); frames++) {
        if (encodes)
            tanner_bch_encode(bch.get(), frame.data(), parity.data());
        else
            failures += tanner_bch_decode(bch.get(), frame.data()) < 0;
        out.put(frame.data(), k);
        out.put(parity.data(), parity.size());
        out.flush();
    }
    out.commit();
    if (failures)
        std::cerr << "tanner: " << failures << " of " << frames << " frames have more than "
                  << tanner_bch_t(bch.get()) << " errors\n";
    return failures ? checks_fail : success;
}

status run_frame(arguments &call)
{
    call.add_value("randomizer", "NAME",
                   join("The pseudo-randomizer of telemetry. One of: ",
                        list_of(tanner_randomizer_name), ". Default: ccsds-255."));
    call.add_value("tail", "BITS",
                   "The tail sequence of a CLTU, in hexadecimal digits after 0x. Also takes: "
                   "none, ccsds. Default: none.");
    call.add_switch("packed", "Write eight bits to each byte, in place of one.");
    call.add_code_flags();
    call.parse();
    const auto code = call.code();
    const bool is_telecommand = tanner_ccsds_is_telecommand(code.get());
    if (const char *const unfit = is_telecommand ? "randomizer" : "tail"; call.has(unfit))
        refuse("--", unfit, " means nothing to ", is_telecommand ? "a CLTU" : "telemetry",
               "; leave it out");
    input_stream in(call.operand(1).value_or("-"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), call.has("packed"), in);
    if (is_telecommand)
        send_cltu(code.get(), call.text("tail").value_or("none"), in, out);
    else
        send_telemetry(code.get(), call.text("randomizer").value_or("ccsds-255"), in, out);
    out.commit();
    return success;
}

status run_deframe(arguments &call)
{
    call.add_switch("qpsk", "Read IN as QPSK, with I and Q in turn. The constellation may be "
                            "rotated, or I and Q swapped.");
    call.add_value("randomizer", "NAME",
                   join("The pseudo-randomizer of telemetry. One of: auto, ",
                        list_of(tanner_randomizer_name), ". Default: auto."));
    call.add_switch("keep-failed", "Also write the frames that fail to decode.");
    call.add_value("scale", "X",
                   "Multiply the input by X to make LLRs of it. Auto estimates the factor for each "
                   "codeword. Also takes: auto. Default: auto.");
    call.add_code_flags();
    call.add_options(TANNER_FOR_BLOCK_DECODER,
                     {"input", "scale", "invert", "output", "span", "ending", "padding", "puncture",
                      "known_bits", "threads"});
    call.add_option(input_flag());
    call.parse();
    const auto code = call.code();
    auto options = call.options();
    const std::string type = llr_source::take_type(options);
    options.erase("input");
    options["scale"] = call.text("scale").value_or(type == "bits" ? "1" : "auto");
    const auto decoder = make_ccsds_decoder(code.get(), call.has("qpsk"),
                                            call.text("randomizer").value_or("auto"), options);
    input_stream in(call.operand(1).value_or("-"));
    llr_source source(in, type, true);
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), false, in);

    const bool keeps_failed = call.has("keep-failed");
    auto put = [&](const tanner_ccsds_frame *frame) {
        if (frame->ok || keeps_failed)
            out.put(frame->bytes, frame->count);
    };
    std::vector<float> llrs;
    for (bool more = true; more; out.flush()) {
        more = source.next();
        llrs.clear();
        source.append_floats(llrs);
        tanner_ccsds_decoder_push(decoder.get(), llrs.data(), llrs.size(), sink<decltype(put)>,
                                  &put);
    }
    tanner_error err{};
    settle(tanner_ccsds_decoder_finish(decoder.get(), sink<decltype(put)>, &put, &err), err);
    source.check_end();
    out.commit();
    return judge_frames(in.name(), code.get(), *tanner_ccsds_decoder_counts(decoder.get()));
}

} // namespace tanner_command
