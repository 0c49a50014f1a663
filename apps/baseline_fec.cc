// SPDX-License-Identifier: GPL-3.0-or-later
// gr-fec's ldpc_decoder as a baseline.
#include "baseline.h"

#include <gnuradio/fec/ldpc_decoder.h>

#include <unistd.h>

#include <filesystem>
#include <vector>

namespace
{

// GNU Radio 3.10.8 dropped `sigma`. Before that, this sigma makes the input count as LLRs.
template <class Make>
gr::fec::generic_decoder::sptr make_any(Make make, const std::string &alist, int iterations)
{
    if constexpr (std::is_invocable_v<Make, std::string, float, int>)
        return make(alist, 0.7071F, iterations);
    else
        return make(alist, iterations);
}

class fec_baseline : public tanner_command::baseline
{
public:
    explicit fec_baseline(gr::fec::generic_decoder::sptr decoder)
        : d_decoder(std::move(decoder)), d_bits(d_decoder->get_output_size())
    {
    }

    int decode(const float *soft, uint8_t *) override
    {
        d_decoder->generic_work(const_cast<float *>(soft), d_bits.data());
        return static_cast<int>(d_decoder->get_iterations());
    }

    // gr-fec picks information columns of its own.
    bool gives_message() const override { return false; }

private:
    gr::fec::generic_decoder::sptr d_decoder;
    std::vector<uint8_t> d_bits;
};

} // namespace

tanner_command::baseline *tanner_make_baseline(const tanner_code *code, int iterations)
{
    const std::string ending = ".alist";
    std::string path = std::filesystem::temp_directory_path() / ("tanner-XXXXXX" + ending);
    const int file = mkstemps(path.data(), static_cast<int>(ending.size()));
    if (file < 0)
        return nullptr;
    close(file);
    gr::fec::generic_decoder::sptr decoder;
    if (tanner_code_export(code, path.c_str(), nullptr) == TANNER_DONE)
        decoder = make_any(gr::fec::ldpc_decoder::make, path, iterations);
    unlink(path.c_str());
    return decoder ? new fec_baseline(decoder) : nullptr;
}
