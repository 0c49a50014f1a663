// SPDX-License-Identifier: GPL-3.0-or-later
// tanner syndrome, and the file of tanner decode --syndrome.
#include "syndromes.h"

#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

namespace tanner_command
{

using namespace tanner_cxx;

syndrome_file::syndrome_file(const std::string &path, const tanner_code *code)
    : d_code(code), d_in(path), d_syndrome(tanner_code_checks(code))
{
}

decoder_ptr syndrome_file::make_decoder(const settings &options)
{
    return decoder_ptr(checked(tanner_decoder_create_for_syndromes, d_code,
                               make_options(options).get(), next, this));
}

const uint8_t *syndrome_file::next(void *file) noexcept
{
    auto &self = *static_cast<syndrome_file *>(file);
    if (self.d_failure)
        return nullptr;
    try {
        if (!self.d_in.read_bits(self.d_syndrome))
            refuse(self.d_in.name(), " ends after ", self.d_frames,
                   " syndromes, but there are more frames; give one for each");
        self.d_frames++;
        return self.d_syndrome.data();
    } catch (...) {
        self.d_failure = std::current_exception();
        return nullptr;
    }
}

void syndrome_file::finish()
{
    if (d_failure)
        std::rethrow_exception(d_failure);
    if (d_in.read_bits(d_syndrome))
        refuse(d_in.name(), " holds more syndromes than the ", d_frames,
               " frames; give one for each");
}

status run_syndrome(arguments &call)
{
    call.add_code_flags();
    call.parse();
    const auto code = call.code();
    require_frames(code.get());
    input_stream in(call.operand(1).value_or("-"));
    catch_signals();
    bit_output out(call.operand(2).value_or("-"), false, in);
    std::vector<uint8_t> word(tanner_code_columns(code.get()));
    std::vector<uint8_t> syndrome(tanner_code_checks(code.get()));
    while (in.read_bits(word)) {
        tanner_code_syndrome(code.get(), word.data(), syndrome.data());
        out.put(syndrome.data(), syndrome.size());
        out.flush();
    }
    out.commit();
    return success;
}

} // namespace tanner_command
