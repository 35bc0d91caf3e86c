#include "sim/play/failure.hpp"

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc {

std::string describe_frame(const Record& frame) {
  const Exchange& exchange = frame.exchange;
  const auto with_remark = [](const std::string& text, const std::string& remark) {
    return remark.empty() ? text : text + "  " + printable(remark);
  };
  const std::string heading = fmt::format(
      "  {:9.3f}  {}  ", in_seconds(frame.time.time_since_epoch()), frame.port_name().label());
  if (exchange.outcome == Outcome::sent)
    return heading + with_remark("< " + spell(exchange.reply), exchange.result) + '\n';
  std::string lines =
      heading + with_remark("> " + spell(exchange.request), exchange.meaning) + '\n';
  if (exchange.outcome == Outcome::noted) return lines;
  const std::string answer = exchange.reply.empty() ? "  (no reply)" : "< " + spell(exchange.reply);
  return lines + std::string(heading.size(), ' ') + with_remark(answer, exchange.result) + '\n';
}

std::string Failure::headline(std::string_view file) const {
  const std::string text =
      fmt::format("at {:.3f} s: {}", in_seconds(time.time_since_epoch()), printable(what));
  return file.empty() ? text : Problem{position, text}.in(file);
}

std::string Failure::describe(std::string_view file, bool with_frames) const {
  std::string text = headline(file) + '\n';
  for (const std::string& detail : details) {
    if (!detail.empty()) text += "  " + printable(detail) + '\n';
  }
  if (!with_frames) return text;
  text += last_frames.empty() ? "  Nothing had passed on the line.\n" : "  The last frames:\n";
  for (const Record& frame : last_frames) text += describe_frame(frame);
  return text;
}

}  // namespace ttyplc
