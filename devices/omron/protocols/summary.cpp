// Which memory a command touches. Faults pick requests by this, and reads() and writes() count it.

#include <algorithm>

#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

std::vector<Extent> run_of(const Area& area, unsigned first, unsigned count) {
  const unsigned end = std::min(first + count, area.count);
  if (first >= end) return {};
  if (area.holds_flags()) return {Extent::of(area.flag(first), end - first)};
  // An area's gap takes no memory, so the words on its two sides are next to each other.
  const auto word_from = [&](unsigned number) {
    return area.word(number >= area.gap_first && number < area.gap_end ? area.gap_end : number);
  };
  return {Extent::between(word_from(first), word_from(end))};
}

std::vector<Extent> write_touches(Fields& fields, const Request& request, const Service& service) {
  const Command& command = request.command;
  const unsigned first = request.is_first_frame ? fields.decimal(4, "address") : service.cursor;
  const std::size_t data = fields.text(request.text.size()).size();
  return run_of(service.area_of(command), first, static_cast<unsigned>(data / command.item));
}

std::vector<Extent> force_touches(Fields& fields, const Command& command) {
  const auto [area, number] = fields.place();
  if (area->holds_flags()) return {Extent::of(area->flag(number))};
  if (command.handle != force_many)
    return {Extent::of(area->bit(number, fields.decimal(2, "bit", bits_per_word)))};
  std::vector<Extent> touches;
  for (unsigned i = 1; i <= bits_per_word; ++i) {
    if (fields.text(1) != "0") touches.push_back(Extent::of(area->bit(number, bits_per_word - i)));
  }
  return touches;
}

}  // namespace

RequestSummary Service::summarize(const Request& request) const {
  const Command& command = request.command;
  RequestSummary summary{.command = command.header, .writes = command.allowed != Allowed::always};
  Fields fields(request.text, plc);
  if (command.handle == read_area) {
    const unsigned first = fields.decimal(4, "address");
    summary.touches = run_of(area_of(command), first, fields.decimal(4, "count"));
  } else if (command.handle == write_area) {
    summary.touches = write_touches(fields, request, *this);
  } else if (command.handle == force_on || command.handle == force_off ||
             command.handle == force_many) {
    summary.touches = force_touches(fields, command);
  } else if (command.handle == read_list) {
    for (const ListItem& item : list) {
      if (item.bit) summary.touches.push_back(Extent::of(*item.bit));
      if (item.word) summary.touches.push_back(Extent::of(*item.word));
    }
  }
  if (fields.failed()) summary.touches.clear();
  return summary;
}

}  // namespace ttyplc::omron
