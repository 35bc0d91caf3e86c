#include "devices/melsec/memory/latch.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::array latchable{AreaKind::l,  AreaKind::m,  AreaKind::b,  AreaKind::d,
                               AreaKind::w,  AreaKind::ts, AreaKind::tc, AreaKind::tn,
                               AreaKind::cs, AreaKind::cc, AreaKind::cn};

Result<Extent> parse_range(const CpuProfile& cpu, std::string_view text) {
  const auto ends = split(text, '-');
  if (ends.empty() || ends.size() > 2)
    return failure("{} is not a range, as D200-D299 is", quote(text));
  const auto first = parse_device(cpu, upper(ends.front()));
  const auto last = parse_device(cpu, upper(ends.back()));
  if (!first || !last) return tl::unexpected(first ? last.error() : first.error());
  if (first->area != last->area || first->number > last->number)
    return failure("{} must run upwards, within one kind of device", quote(text));
  if (std::ranges::count(latchable, first->area->kind) == 0)
    return failure("{} cannot be latched: only relays, timers, counters, D and W can",
                   first->name());

  const unsigned count = last->number - first->number + 1;
  return first->is_bit() ? Extent::of(first->area->bit(first->number), count)
                         : Extent::of(first->area->word(first->number), count);
}

}  // namespace

Result<std::vector<Extent>> parse_latch(const CpuProfile& cpu, std::string_view text) {
  std::vector<Extent> extents;
  if (same_name(trim(text), "none")) return extents;
  for (const std::string_view range : split(text, ',')) {
    const auto extent = parse_range(cpu, range);
    if (!extent) return tl::unexpected(extent.error());
    extents.push_back(*extent);
  }
  return extents;
}

}  // namespace ttyplc::melsec
