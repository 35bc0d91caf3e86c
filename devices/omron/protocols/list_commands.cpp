// QQMR and QQIR.

#include "base/text.hpp"
#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

constexpr std::size_t item_width = 10;
constexpr unsigned max_items = 128;

ListItem read_item(const CpuProfile& cpu, Fields& fields, std::string_view format) {
  const auto [area, number] = fields.place();
  const bool is_word = format == "CH";
  if (area->holds_flags())
    return {area->flag(number), is_word ? std::optional(cpu.tim.word(number)) : std::nullopt};
  if (is_word || area->kind == AreaKind::dm) return {.word = area->word(number)};
  return {.bit = area->bit(number, fields.decimal(2, "bit", bits_per_word))};
}

unsigned weight(const ListItem& item) { return item.bit && item.word ? 2 : 1; }

}  // namespace

void ListItem::serialize(Archive& archive, const Memory& memory) {
  constexpr int none = -1;
  const auto words = static_cast<int>(memory.size());
  int bit_index = bit ? static_cast<int>(bit->index) : none;
  int word_index = word ? static_cast<int>(word->index) : none;
  archive("bit", bit_index, none, (words * 16) - 1);
  archive("word", word_index, none, words - 1);
  if (bit_index != none) bit = Bit{static_cast<unsigned>(bit_index)};
  if (word_index != none) word = Word{static_cast<unsigned>(word_index)};
}

Handled register_list(Service& service, const Request& request) {
  std::string_view rest = request.text;
  if (request.is_first_frame) {
    service.list.clear();
    service.cursor = 0;
  } else if (rest.starts_with(',')) {
    rest.remove_prefix(1);  // between two frames, the comma may be on either side
  }
  while (!rest.empty()) {
    const std::string_view text = rest.substr(0, rest.find(','));
    if (text.size() != item_width) {
      return refuse(EndCode::format,
                    "item {} is not ten characters with a comma between it and the next",
                    service.list.size() + 1);
    }
    Fields fields(text, service.plc);
    const ListItem item = read_item(service.plc.cpu.profile(), fields, text.substr(item_width - 2));
    if (fields.failed()) return fields.refusal();
    service.cursor += weight(item);
    if (service.cursor > max_items) {
      return refuse(EndCode::too_long,
                    "a list holds {} items, and a timer with its value counts twice", max_items);
    }
    service.list.push_back(item);
    rest.remove_prefix(std::min(rest.size(), item_width + 1));
  }
  return Answer{.result = fmt::format("the list has {}", counted(service.list.size(), "item"))};
}

Handled read_list(Service& service, const Request& /*request*/) {
  if (service.list.empty())
    return refuse(EndCode::not_executable, "no list is registered: send QQMR first");
  const Memory& memory = service.plc.cpu.memory();
  std::string text;
  for (const ListItem& item : service.list) {
    if (!text.empty()) text += ',';
    if (item.bit) text += memory.get(*item.bit) ? '1' : '0';
    if (item.word) text += hex(memory.get(*item.word), 4);
  }
  return Answer{text, counted(service.list.size(), "item")};
}

}  // namespace ttyplc::omron
