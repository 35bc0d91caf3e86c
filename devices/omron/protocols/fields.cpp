#include "devices/omron/protocols/fields.hpp"

#include <algorithm>
#include <array>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/frame.hpp"

namespace ttyplc::omron {
namespace {

const Area* area_named(const CpuProfile& cpu, std::string_view name) {
  if (is_timer_name(name)) return &cpu.tf;
  if (name == "CIO ") return &cpu.ir;
  for (const Area* area : {&cpu.lr, &cpu.hr, &cpu.ar, &cpu.dm}) {
    if (name.starts_with(area->name) && name.substr(2) == "  ") return area;
  }
  return nullptr;
}

}  // namespace

bool is_timer_name(std::string_view name) {
  constexpr std::array<std::string_view, 6> names{"TIM ", "TIMH", "TIML", "TMHH", "CNT ", "CNTR"};
  return std::ranges::count(names, name) > 0;
}

void Fields::reject(std::string why) {
  if (!failed()) why_ = std::move(why);
}

std::string_view Fields::text(std::size_t width) {
  const std::string_view field = rest_.substr(0, width);
  rest_.remove_prefix(field.size());
  return field;
}

unsigned Fields::decimal(std::size_t width, std::string_view what, unsigned limit) {
  const std::string_view digits = text(width);
  const auto value = parse_digits(digits, 10);
  if (value && *value < limit) return *value;
  reject(value ? fmt::format("the {} is {}, and can be {} at most", what, *value, limit - 1)
               : fmt::format("the {} \"{}\" is not decimal", what, spell(digits)));
  return 0;
}

unsigned Fields::hex(std::size_t width) {
  const std::string_view digits = text(width);
  const auto value = parse_digits(takes_lower_case_ ? upper(digits) : std::string(digits), 16);
  if (!value) {
    reject(fmt::format("the data \"{}\" is not hex{}", spell(digits),
                       parse_digits(upper(digits), 16) ? lower_case_advice : ""));
  }
  return value.value_or(0);
}

Place Fields::place() {
  const std::string_view name = text(4);
  const Area* area = area_named(cpu_, name);
  if (area == nullptr) {
    reject(
        fmt::format("no area is called \"{}\"; a name is padded to four with spaces", spell(name)));
    area = &cpu_.ir;
  }
  const unsigned number = decimal(4, "word", area->count);
  if (area->has(number)) return {area, number};
  reject(fmt::format("there is no {}", area->label(number)));
  return {area, 0};
}

}  // namespace ttyplc::omron
