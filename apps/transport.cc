// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport.h"

#include "llr_source.h"
#include "process.h"

#include "base/bits.h"
#include "cxx/driver/text.h"
#include "cxx/packets.h"

#include <strings.h>

#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr const char *transport_flags[][3] = {
    {"bits", "A",
     "The size of each transport block in bits, without its CRC. --rate is then the target code "
     "rate."},
    {"sent-bits", "G",
     "The number of bits that are sent for a transport block, after rate matching."},
    {"bits-per-symbol", "Q", "The modulation order. One of: 1, 2, 4, 6, 8, 10. Default: 2."},
    {"layers", "N", "The number of transmission layers. Default: 1."},
    {"rv", "LIST",
     "The HARQ redundancy versions, such as 0,2, which follow each other for each transport block. "
     "Default: 0."},
    {"buffer", "NREF", "The length of the circular buffer, for limited-buffer rate matching."},
    {"rnti", "N", "Scramble with this radio network temporary identifier, from 0 to 65535."},
    {"n-id", "N", "The scrambling identity, which is usually that of the cell. Default: 0."},
    {"codeword", "0|1", "Which of two codewords is scrambled. Default: 0."}};

double target_rate(const std::string &text)
{
    const auto parts = split(text, '/');
    const auto top = to_number(parts.front());
    const auto bottom = parts.size() == 2 ? to_number(parts.back()) : 1.0;
    if (parts.size() > 2 || !top || !bottom || *bottom <= 0)
        refuse("--rate: found '", text, "'; use a number such as 0.37, or a fraction, 379/1024");
    return *top / *bottom;
}

matching_ptr transport_of(const arguments &call)
{
    call.refuse_code_flags();
    for (const char *flag : {"bits", "rate", "sent-bits"})
        if (call.text(flag).value_or("").empty())
            refuse("--", flag, " is missing; nr-transport needs --bits, --rate and --sent-bits");
    if (!call.has("rnti") && (call.has("n-id") || call.has("codeword")))
        refuse("--n-id and --codeword are for scrambling; give --rnti too, or leave them out");
    const auto size = [&](const char *flag, size_t usual) {
        return static_cast<size_t>(call.whole(flag, 0, UINT32_MAX).value_or(usual));
    };
    std::vector<uint32_t> versions;
    for (const auto &word : split(call.text("rv").value_or("0"), ',')) {
        const uint64_t version = to_whole(word).value_or(UINT64_MAX);
        if (version > 3)
            refuse("--rv: found '", word, "'; use 0, 1, 2 or 3, with commas between several");
        versions.push_back(static_cast<uint32_t>(version));
    }
    if (call.has("packed") && size("bits", 0) % 8 != 0)
        refuse("--packed needs a transport block of whole bytes, not of ", size("bits", 0),
               " bits");
    const tanner_nr_transport rule = {
        size("bits", 0),      target_rate(call.text("rate").value_or("")),
        size("sent-bits", 0), size("bits-per-symbol", 2),
        size("layers", 1),    size("buffer", 0),
        versions.data(),      versions.size(),
        call.has("rnti"),     size("rnti", 0),
        size("n-id", 0),      size("codeword", 0)};
    return matching_ptr(checked(tanner_matching_create_nr_transport, &rule));
}

} // namespace

void add_transport_flags(arguments &call)
{
    call.add_group("Flags for the CODE nr-transport", [&] {
        for (const auto &[name, placeholder, help] : transport_flags)
            call.add_value(name, placeholder, help);
    });
}

bool is_for_transport(const arguments &call)
{
    if (strcasecmp(call.operand(0).value_or("").c_str(), "nr-transport") == 0)
        return true;
    for (const auto &flag : transport_flags)
        if (call.has(flag[0]))
            refuse("--", flag[0], " is for the CODE nr-transport; name that, or leave it out");
    return false;
}

status encode_transport(arguments &call)
{
    const auto transport = transport_of(call);
    if (const auto options = call.options(); !options.empty())
        refuse("--", options.begin()->first, " means nothing to nr-transport; leave it out");
    const matched_encoder_ptr encoder(checked(tanner_matched_encoder_create, transport.get()));
    input_stream in(call.operand(1).value_or("-"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), false, in);
    std::vector<uint8_t> bits(tanner_matching_k(transport.get())), bytes(bits.size() / 8);
    std::vector<uint8_t> sent(tanner_matching_n(transport.get()));
    const bool packed = call.has("packed");
    while (packed ? in.read_frame(bytes) : in.read_bits(bits)) {
        if (packed)
            tanner_unpack_bits(bytes.data(), bytes.size(), bits.data());
        checked(tanner_matched_encoder_run, encoder.get(), bits.data(), sent.data());
        out.put(sent.data(), sent.size());
        out.flush();
    }
    out.commit();
    return success;
}

status decode_transport(arguments &call)
{
    if (call.has("syndrome"))
        refuse("--syndrome means nothing to nr-transport; leave it out");
    const auto transport = transport_of(call);
    auto options = call.options();
    const std::string type = llr_source::take_type(options);
    options.erase("input");
    const auto decoder = make_matched_decoder(transport.get(), options);
    input_stream in(call.operand(1).value_or("-"));
    llr_source source(in, type, call.has("scale"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), call.has("packed"), in);

    const size_t n = tanner_matching_n(transport.get());
    std::vector<float> llrs;
    uint64_t blocks = 0, failures = 0, first_failure = 0;
    for (bool more = true; more; out.flush()) {
        more = source.next();
        source.append_floats(llrs);
        size_t used = 0;
        for (; used + n <= llrs.size(); used += n, blocks++) {
            tanner_matched_decoder_clear(decoder.get());
            checked(tanner_matched_decoder_add, decoder.get(), transport.get(), &llrs[used]);
            const tanner_report &report = *tanner_matched_decoder_run(decoder.get());
            if (!report.ok && failures++ == 0)
                first_failure = blocks;
            out.put(report.bits, report.count);
        }
        llrs.erase(llrs.begin(), llrs.begin() + static_cast<ptrdiff_t>(used));
    }
    if (failures)
        std::cerr << "tanner: the CRC fails in " << failures << " of " << blocks
                  << " transport blocks, first in number " << first_failure << '\n';
    for (tanner_error warning; tanner_matched_decoder_warning(decoder.get(), &warning);)
        warn(warning.message);
    source.check_end();
    if (!llrs.empty())
        refuse(in.name(), " ends ", llrs.size(), " values into a transport block of ", n,
               "; give whole ones");
    out.commit();
    return failures ? checks_fail : success;
}

} // namespace tanner_command
