// RD, WD and their kin.

#include "base/text.hpp"
#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

constexpr unsigned first_setup_dm = 6600;
constexpr unsigned protection_dm = 6602;
constexpr unsigned first_live_setup_dm = 6645;

std::string amount(const Area& area, std::size_t count) {
  return counted(count, area.holds_flags() ? "flag" : "word");
}

/// The first few items, in hex as on the wire, since that shows BCD too.
std::string describe_items(std::string_view text, std::size_t width) {
  constexpr std::size_t max_shown = 10;
  std::string words(text.substr(0, width));
  for (std::size_t i = 1; i < max_shown && i * width < text.size(); ++i)
    (words += ' ') += text.substr(i * width, width);
  return text.size() > max_shown * width ? words + " …" : words;
}

tl::expected<void, Refusal> check_dm_is_open(const Cpu& cpu, unsigned first, unsigned count) {
  const unsigned end = first + count;
  if (cpu.mode() == Mode::monitor && first < first_live_setup_dm && end > first_setup_dm) {
    return refuse(EndCode::in_monitor,
                  "DM6600 to DM6644 can be changed only in PROGRAM: send SC 00 first");
  }
  if (cpu.is_protected() && end > cpu.profile().dm.first_read_only &&
      (first != protection_dm || count != 1)) {
    return refuse(EndCode::write_protected,
                  "DM6602 protects DM6144 and up: write 0000 to it first, in PROGRAM");
  }
  return {};
}

unsigned read_value(Fields& fields, const Area& area) {
  if (area.holds_flags()) return fields.decimal(1, "flag", 2);
  return area.kind == AreaKind::tim ? to_bcd(fields.decimal(4, "value")) : fields.hex(4);
}

void store(Cpu& cpu, const Area& area, unsigned number, unsigned value) {
  Memory& memory = cpu.memory();
  if (area.holds_flags()) {
    memory.set(area.flag(number), value != 0);
  } else if (area.has(number)) {
    memory.set(area.word(number), value);
  }
  if (area.kind == AreaKind::tim) memory.set(cpu.profile().tf.flag(number), false);
}

std::string_view gap_remark(const Area& area, unsigned first, unsigned count) {
  return first < area.gap_end && first + count > area.gap_first
             ? "; some of these words do not exist"
             : "";
}

}  // namespace

Handled read_area(Service& service, const Request& request) {
  const Area& area = service.area_of(request.command);
  Fields fields(request.text, service.plc);
  const unsigned first = fields.decimal(4, "address", area.count);
  const unsigned count = fields.decimal(4, "count");
  if (count == 0) fields.reject("the count is 0");
  if (first + count > area.count) {
    fields.reject(fmt::format("that reaches {}, and the last is {}", area.label(first + count - 1),
                              area.label(area.count - 1)));
  }
  if (fields.failed()) return fields.refusal();

  const Memory& memory = service.plc.cpu.memory();
  std::string text;
  for (unsigned number = first; number < first + count; ++number) {
    if (area.holds_flags()) {
      text += memory.get(area.flag(number)) ? '1' : '0';
    } else {
      text += hex(area.has(number) ? memory.get(area.word(number)) : 0, 4);
    }
  }
  std::string result =
      describe_items(text, request.command.reply_item).append(gap_remark(area, first, count));
  return Answer{std::move(text), std::move(result),
                concat({"read ", amount(area, count), " from ", area.label(first)})};
}

Handled write_area(Service& service, const Request& request) {
  const Command& command = request.command;
  const Area& area = service.area_of(command);
  Fields fields(request.text, service.plc);
  const unsigned first =
      request.is_first_frame ? fields.decimal(4, "address", area.count) : service.cursor;
  std::vector<unsigned> values;
  while (!fields.at_end()) values.push_back(read_value(fields, area));
  const auto count = static_cast<unsigned>(values.size());

  if (area.kind == AreaKind::dm) {
    if (const auto open = check_dm_is_open(service.plc.cpu, first, count); !open)
      return tl::unexpected(open.error());
  }
  const unsigned end = area.kind == AreaKind::ir ? area.first_read_only : area.count;
  if (first + count > end) {
    fields.reject(fmt::format("that reaches {}, and the last that can be written is {}",
                              area.label(first + count - 1), area.label(end - 1)));
  }
  if (fields.failed()) return fields.refusal();

  for (unsigned i = 0; i < count; ++i) store(service.plc.cpu, area, first + i, values[i]);
  service.cursor = first + count;
  const std::string_view data = request.text.substr(request.is_first_frame ? command.fixed : 0);
  return Answer{.result = fmt::format("done{}", gap_remark(area, first, count)),
                .meaning = fmt::format("write {} at {}: {}", amount(area, count), area.label(first),
                                       describe_items(data, command.item))};
}

}  // namespace ttyplc::omron
