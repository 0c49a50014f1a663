// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over the C API, for the blocks, the bindings, the command and the tests.
#ifndef TANNER_CXX_CORE_H
#define TANNER_CXX_CORE_H

#include <tanner/pattern.h>
#include <tanner/tanner.h>

#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace tanner_cxx
{

class file_error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

[[noreturn]] inline void raise(const tanner_error &err)
{
    if (err.kind == TANNER_ERROR_VALUE)
        throw std::invalid_argument(err.message);
    if (err.kind == TANNER_ERROR_FILE)
        throw file_error(err.message);
    throw std::runtime_error(err.message);
}

// Calls a function whose last argument is the error, and throws if it returns NULL or false.
template <class Function, class... Arguments>
auto checked(Function function, Arguments... arguments)
{
    tanner_error err{};
    const auto result = function(arguments..., &err);
    if (!result)
        raise(err);
    return result;
}

template <auto destroy>
struct deleter {
    template <class T>
    void operator()(T *object) const
    {
        destroy(object);
    }
};

using code_ptr = std::unique_ptr<tanner_code, deleter<tanner_code_destroy>>;
using options_ptr = std::unique_ptr<tanner_options, deleter<tanner_options_destroy>>;
using pattern_ptr = std::unique_ptr<tanner_pattern, deleter<tanner_pattern_destroy>>;
using puncture_order_ptr =
    std::unique_ptr<tanner_puncture_order, deleter<tanner_puncture_order_destroy>>;
using encoder_ptr = std::unique_ptr<tanner_encoder, deleter<tanner_encoder_destroy>>;
using decoder_ptr = std::unique_ptr<tanner_decoder, deleter<tanner_decoder_destroy>>;
using channel_ptr = std::unique_ptr<tanner_channel, deleter<tanner_channel_destroy>>;
using simulator_ptr = std::unique_ptr<tanner_simulator, deleter<tanner_simulator_destroy>>;

using settings = std::map<std::string, std::string>;

inline options_ptr make_options(const settings &values)
{
    options_ptr options(checked(tanner_options_create));
    for (const auto &[name, value] : values)
        checked(tanner_options_set, options.get(), name.c_str(), value.c_str());
    return options;
}

inline code_ptr open_code(const std::string &name_or_path, unsigned flags = 0)
{
    return code_ptr(checked(tanner_code_open, name_or_path.c_str(), flags));
}

inline code_ptr parse_code(const std::string &text, const std::string &label, unsigned flags = 0)
{
    return code_ptr(checked(tanner_code_parse, text.data(), text.size(), label.c_str(), flags));
}

inline pattern_ptr make_pattern(const std::string &mask)
{
    return pattern_ptr(checked(tanner_pattern_create, mask.c_str()));
}

inline puncture_order_ptr open_puncture_order(const tanner_code *code, const std::string &path)
{
    return puncture_order_ptr(checked(tanner_puncture_order_open, code, path.c_str()));
}

// How many positions to leave out for `rate`, and without one all of them.
inline size_t count_for(const tanner_puncture_order *order, const std::optional<std::string> &rate)
{
    size_t count = tanner_puncture_order_count(order);
    if (rate)
        checked(tanner_puncture_order_choose, order, rate->c_str(), &count);
    return count;
}

inline std::string mask_of(const tanner_puncture_order *order, size_t count)
{
    std::string mask(tanner_puncture_order_length(order), '1');
    tanner_puncture_order_mask(order, count, mask.data());
    return mask;
}

inline encoder_ptr make_encoder(const tanner_code *code, const settings &values = {})
{
    return encoder_ptr(checked(tanner_encoder_create, code, make_options(values).get()));
}

inline decoder_ptr make_decoder(const tanner_code *code, const settings &values = {})
{
    return decoder_ptr(checked(tanner_decoder_create, code, make_options(values).get()));
}

// The items that a block or the command passes on from a report, and their number.
inline std::pair<const void *, size_t> output_of(const tanner_report &report,
                                                 const tanner_code *code, bool is_word)
{
    if (report.soft)
        return {report.soft, report.soft_count};
    return is_word ? std::pair{report.word, tanner_code_columns(code)}
                   : std::pair{report.bits, report.count};
}

// For what takes syndromes.
inline void require_frames(const tanner_code *code)
{
    if (tanner_code_is_convolutional(code))
        throw std::invalid_argument(
            tanner_code_name(code) +
            std::string(
                " is a convolutional code, and a syndrome belongs to a frame; use a block code"));
}

// Lets a lambda stand as a sink: tanner_decoder_push(d, llrs, count, sink<decltype(f)>, &f).
// It runs beneath C frames, so it must not throw.
template <class Callable, class... Arguments>
void sink(void *callable, Arguments... arguments)
{
    (*static_cast<Callable *>(callable))(arguments...);
}

} // namespace tanner_cxx

#endif
