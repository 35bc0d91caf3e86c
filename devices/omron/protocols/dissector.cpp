#include "devices/omron/protocols/dissector.hpp"

#include "base/text.hpp"
#include "devices/omron/protocols/commands.hpp"
#include "devices/omron/protocols/frame.hpp"

namespace ttyplc::omron {
namespace {

/// One exchange. The request tells what the reply's data is.
class Dissector {
 public:
  explicit Dissector(const CpuProfile& cpu) : cpu_(cpu) {}

  std::vector<FrameField> cut(std::string_view frame, bool is_request) {
    FieldCutter cutter(frame);
    const std::size_t start = frame.find('@');
    const bool is_first_frame = start != std::string_view::npos;
    if (is_first_frame) cutter.front(start, "stray bytes", "no part of a frame");
    cut_end(cutter);
    if (!is_first_frame) return std::move(cutter).finish("data");

    cutter.front(1, "start");
    cutter.number(2, 10, "node");
    cut_header(cutter);
    if (is_request) {
      cut_request(cutter);
    } else {
      cut_reply(cutter);
    }
    return std::move(cutter).finish("text");
  }

 private:
  static void cut_end(FieldCutter& cutter) {
    if (!cutter.rest().ends_with('\r')) return;
    const FrameParts frame(cutter.rest());
    if (frame.is_last) {
      cutter.back(2, "terminator");
    } else {
      cutter.back(1, "delimiter",
                  frame.body.empty() ? "send the next frame" : "more frames follow");
    }
    if (!frame.body.empty()) cutter.check("FCS", fcs_of(frame.body));
  }

  void cut_header(FieldCutter& cutter) {
    command_ = find_command(cutter.rest());
    area_ = command_ != nullptr && command_->area ? &cpu_[*command_->area] : nullptr;
    if (command_ != nullptr) {
      cutter.front(command_->header.size(), "header", std::string(command_->help));
    } else {
      cutter.front(2, "header", cutter.next(2) == "IC" ? "the command is undefined" : "");
    }
  }

  void cut_request(FieldCutter& cutter) {
    if (area_ == nullptr) return;
    first_ = parse_digits(cutter.next(4), 10);
    cutter.front(4, "address", first_ ? area_->label(*first_) : "not decimal");
    if (command_->handle == read_area) cutter.number(4, 10, "count");
    cut_values(cutter, command_->item);
  }

  void cut_reply(FieldCutter& cutter) const {
    if (command_ != nullptr && command_->is_echo()) return;
    const auto code = parse_digits(cutter.next(2), 16);
    const EndCodeFacts* facts = code ? find_end_code(*code) : nullptr;
    const std::string_view otherwise = code == 0U ? "normal" : "";
    cutter.front(2, "end code", std::string(facts == nullptr ? otherwise : facts->cause));
    if (area_ != nullptr) cut_values(cutter, command_->reply_item);
  }

  void cut_values(FieldCutter& cutter, std::size_t width) const {
    for (unsigned i = 0; width != 0 && !cutter.rest().empty(); ++i) {
      std::string name = first_ ? area_->label(*first_ + i) : fmt::format("value {}", i + 1);
      const auto binary = parse_digits(cutter.next(width), 16);
      const auto bcd = parse_digits(cutter.next(width), 10);
      if (binary && bcd && binary != bcd) {
        cutter.front(width, std::move(name),
                     fmt::format("{} in BCD, or {} in binary", *bcd, *binary));
      } else {
        cutter.number(width, 16, std::move(name));
      }
    }
  }

  const CpuProfile& cpu_;
  const Command* command_ = nullptr;
  const Area* area_ = nullptr;
  std::optional<unsigned> first_;
};

}  // namespace

Dissection dissect(const CpuProfile& cpu, std::string_view request, std::string_view reply) {
  Dissector dissector(cpu);
  return {dissector.cut(request, true), dissector.cut(reply, false)};
}

}  // namespace ttyplc::omron
