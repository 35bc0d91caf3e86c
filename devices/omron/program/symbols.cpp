#include "devices/omron/program/symbols.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/csv.hpp"
#include "base/text.hpp"
#include "devices/omron/program/operand.hpp"

namespace ttyplc::omron {
namespace {

// clang-format off
constexpr std::array<std::pair<std::string_view, std::string_view>, 14> built_in{{
  {"P_ON", "253.13"},   {"P_OFF", "253.14"},    {"P_FIRST_CYCLE", "253.15"},
  {"P_1MIN", "254.00"}, {"P_0_02S", "254.01"},  {"P_STEP", "254.07"},
  {"P_0_1S", "255.00"}, {"P_0_2S", "255.01"},   {"P_1S", "255.02"},
  {"P_ER", "255.03"},   {"P_CY", "255.04"},     {"P_GT", "255.05"},
  {"P_EQ", "255.06"},   {"P_LT", "255.07"},
}};

struct DataType {
  std::string_view name;
  TagType type;
};

constexpr std::array<DataType, 6> data_types{{
  {"INT", TagType::int16},     {"UINT_BCD", TagType::bcd},   {"DINT", TagType::int32},
  {"UDINT", TagType::uint32},  {"DWORD", TagType::uint32},   {"UDINT_BCD", TagType::bcd32},
}};
// clang-format on

std::optional<Symbol> symbol_of(const CpuProfile& cpu, const SymbolTable::Row& row) {
  const bool is_bit = same_name(row.type, "BOOL");
  const auto operand =
      is_bit ? parse_bit_operand(cpu, row.address) : parse_word_operand(cpu, row.address);
  if (!operand || operand->place.area == nullptr || same_name(row.type, "NUMBER"))
    return std::nullopt;
  const auto [area, number] = operand->place;
  std::string label = area->label(number);
  if (is_bit) {
    label = area->kind == AreaKind::tim ? cpu.tf.label(number)
                                        : area->label(number, operand->bit.index % bits_per_word);
  }
  Symbol symbol{row.name, locate(cpu, label, 0).value(), row.comment};
  if (const DataType* known = find_named(data_types, row.type)) symbol.type = known->type;
  if (!is_bit && area->kind == AreaKind::tim) symbol.type = TagType::bcd;
  return symbol;
}

}  // namespace

SymbolTable::SymbolTable(const CpuProfile& cpu) : cpu_(cpu) {
  for (const auto& [name, address] : built_in) addresses_.emplace(name, address);
}

void SymbolTable::add(Row row) {
  row.address = upper(row.address);
  std::erase(row.address, ' ');
  if (!row.name.empty()) addresses_[upper(row.name)] = row.address;
  rows_.push_back(std::move(row));
}

void SymbolTable::add_copied(std::string_view text, ProgramProblems& problems) {
  for (const ttyplc::Row& copied : read_rows(with_plain_letters(text), separator_of(text))) {
    const Row row{std::string(copied[0]), std::string(copied[2]), std::string(copied[1]),
                  std::string(copied[3])};
    if (row.name.empty() && row.address.empty()) continue;
    add(row);
    if (same_name(row.type, "NUMBER") || symbol_of(cpu_, rows_.back())) continue;
    problems.push_back(
        {copied.line,
         fmt::format("{} is no symbol. One is a name, a type such as BOOL, and one of the "
                     "CPM2A's addresses, with tabs between them",
                     quote(row.name)),
         true});
  }
}

bool SymbolTable::has(std::string_view name) const { return addresses_.contains(upper(name)); }

std::optional<unsigned> SymbolTable::number(std::string_view name) const {
  const auto row = std::ranges::find_if(
      rows_.rbegin(), rows_.rend(), [&](const Row& each) { return same_name(each.name, name); });
  if (row == rows_.rend() || !same_name(row->type, "NUMBER")) return std::nullopt;
  return parse_digits(row->address, 10);
}

std::string SymbolTable::resolve(std::string_view operand) const {
  if (operand.starts_with('*')) return '*' + resolve(operand.substr(1, operand.find('*', 1) - 1));
  const auto found = addresses_.find(upper(operand));
  return found == addresses_.end() ? upper(operand) : found->second;
}

std::vector<std::string> SymbolTable::names() const { return names_of(rows_); }

std::vector<Symbol> SymbolTable::symbols() const {
  std::vector<Symbol> all;
  for (const Row& row : rows_) {
    const bool is_hidden = !row.name.empty() && resolve(row.name) != row.address;
    if (auto symbol = is_hidden ? std::nullopt : symbol_of(cpu_, row))
      all.push_back(std::move(*symbol));
  }
  return all;
}

}  // namespace ttyplc::omron
