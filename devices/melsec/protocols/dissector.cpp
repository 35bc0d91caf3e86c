#include "devices/melsec/protocols/dissector.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/protocols/places.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::string_view openers = "\x02\x05\x06\x15";

/// One exchange. The request tells what the reply's data is.
class Dissector {
 public:
  Dissector(const CpuProfile& cpu, const Dialect& dialect) : cpu_(cpu), dialect_(dialect) {}

  std::vector<FrameField> cut(std::string_view frame, bool is_request) {
    FieldCutter cutter(frame);
    cutter.front(std::min(frame.find_first_of(openers), frame.size()), "stray bytes",
                 "no part of a frame");
    if (cutter.rest().empty()) return std::move(cutter).finish("");

    const char opener = cutter.rest().front();
    cutter.front(1, "start");
    const std::string_view body =
        cutter.rest().substr(std::min(dialect_.header_width(), cutter.rest().size()));
    const bool is_format_3_verdict = opener == ascii::stx && dialect_.format == 3 &&
                                     (body == "GG\x03" || body.starts_with("NN"));
    const bool is_verdict = opener == ascii::ack || opener == ascii::nak || is_format_3_verdict;
    cut_end(cutter, !is_verdict);
    cut_header(cutter);
    if (is_verdict) {
      cut_verdict(cutter);
    } else if (is_request) {
      cut_command(cutter);
    } else {
      cut_data(cutter);
    }
    return std::move(cutter).finish("the rest");
  }

 private:
  void cut_end(FieldCutter& cutter, bool may_have_sum) const {
    const bool is_ended = cutter.rest().ends_with(dialect_.terminator());
    if (is_ended) cutter.back(dialect_.terminator().size(), "end");
    const std::string_view summed = cutter.rest();
    if (may_have_sum && is_ended && dialect_.sum_check &&
        summed.size() > dialect_.header_width() + 2)
      cutter.check("sum", sum_of(summed.substr(0, summed.size() - 2)));
    if (cutter.rest().ends_with(ascii::etx)) cutter.back(1, "end of text");
  }

  void cut_header(FieldCutter& cutter) const {
    if (dialect_.format == 2) cutter.number(2, 16, "block");
    cutter.number(2, 16, "station");
    cutter.front(2, "PC number", cutter.next(2) == own_cpu ? "the unit's own CPU" : "another CPU");
  }

  static void cut_verdict(FieldCutter& cutter) {
    if (cutter.next(2) == "GG") cutter.front(2, "verdict", "good");
    if (cutter.next(2) == "NN") cutter.front(2, "verdict", "refused");
    const auto code = parse_digits(cutter.next(2), 16);
    if (const NakFacts* nak = code ? find_nak(*code) : nullptr)
      cutter.front(2, "error code", fmt::format("{}: {}", nak->name, nak->cause));
  }

  void cut_command(FieldCutter& cutter) {
    command_ = find_command(cutter.next(2));
    cutter.front(2, "command",
                 command_ == nullptr ? why_unknown(cutter.next(2)) : std::string(command_->help));
    const auto wait = parse_digits(cutter.next(1), 16);
    cutter.front(1, "wait", wait ? fmt::format("{} ms", *wait * 10) : "not hex");
    if (command_ == nullptr || command_->shape == Shape::bare) return;
    if (command_->shape == Shape::flag) {
      cut_value(cutter, 0);
      return;
    }

    const bool is_run = command_->shape == Shape::read || command_->shape == Shape::write;
    if (is_run) first_ = cut_place(cutter);
    cutter.number(2, 16, "count");
    if (command_->space == Space::module_buffer) cutter.front(2, "module");
    if (command_->shape == Shape::write) cut_values(cutter);
    for (unsigned i = 0; !is_run && !cutter.rest().empty(); ++i) {
      cut_place(cutter);
      if (command_->shape == Shape::scattered) cut_value(cutter, i);
    }
  }

  std::optional<Device> cut_place(FieldCutter& cutter) const {
    const std::size_t width = place_width(command_->space);
    if (command_->space != Space::device_bits && command_->space != Space::device_words) {
      cutter.front(width, "address");
      return std::nullopt;
    }
    const auto device = parse_device(cpu_, cutter.next(width));
    cutter.front(width, "device", device ? device->name() : device.error());
    return device ? std::optional(*device) : std::nullopt;
  }

  void cut_data(FieldCutter& cutter) const {
    if (cutter.next(2) == "GG" && dialect_.format == 3) cutter.front(2, "verdict", "good");
    if (command_ != nullptr && command_->unit == Unit::character) cutter.number(2, 16, "count");
    cut_values(cutter);
  }

  void cut_values(FieldCutter& cutter) const {
    if (command_ == nullptr || command_->unit == Unit::none || command_->unit == Unit::character)
      cutter.front(cutter.rest().size(), "data");
    for (unsigned i = 0; !cutter.rest().empty(); ++i) cut_value(cutter, i);
  }

  void cut_value(FieldCutter& cutter, unsigned index) const {
    const bool is_word_of_bits = first_ && first_->is_bit() && command_->unit == Unit::word;
    cutter.number(width_of(command_->unit), 16,
                  first_ ? (*first_ + (is_word_of_bits ? index * bits_per_word : index)).name()
                         : fmt::format("value {}", index + 1));
  }

  const CpuProfile& cpu_;
  Dialect dialect_;
  const Command* command_ = nullptr;
  std::optional<Device> first_;
};

/// For the no-protocol and bidirectional modes.
std::vector<FrameField> cut_data(const Dialect& dialect, std::string_view bytes) {
  FieldCutter cutter(bytes);
  if (dialect.is_bidirectional()) {
    const bool is_message = bytes.starts_with(ascii::enq);
    cutter.front(1, is_message ? "start" : "answer");
    cutter.front(2, is_message ? "length" : "error code", "the low byte first");
    cutter.back(2, "sum", "the low byte first; more data if 115H is 1");
  }
  return std::move(cutter).finish("data");
}

}  // namespace

Dissection dissect(const CpuProfile& cpu, const Dialect& dialect, std::string_view request,
                   std::string_view reply) {
  if (!dialect.is_dedicated()) return {cut_data(dialect, request), cut_data(dialect, reply)};
  Dissector dissector(cpu, dialect);
  return {dissector.cut(request, true), dissector.cut(reply, false)};
}

}  // namespace ttyplc::melsec
