#include "devices/melsec/program/comments.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/table.hpp"
#include "base/text.hpp"
#include "devices/ladder/listing_lines.hpp"
#include "devices/melsec/program/operand.hpp"

namespace ttyplc::melsec {
namespace {

struct DeviceComment {
  int line = 0;
  std::string device;
  std::string label;
  std::string comment;
};

enum CommentColumn : std::uint8_t { device_cell, label_cell, comment_cell };

constexpr std::array comment_columns{
    Column{"device|device name|device no|address|operand|I/O|デバイス|デバイス名|アドレス|软元件|"
           "软元件名|軟元件|元件名稱|地址|디바이스|디바이스명|Adresse",
           true},
    Column{"label|label name|symbol|tag|tag name|name|alias|ラベル|機器名|别名|标签|라벨"},
    Column{"comment|comments|device comment|description|コメント|注释|註解|코멘트|설명|Kommentar|"
           "commentaire|comentario|comentário|commento|Комментарий"}};

/// "ｘ 1a" gives "X1A".
std::string plain_device(std::string_view cell) {
  std::string name(trim(upper(with_plain_letters(cell))));
  if (name.find(' ') == 1) name.erase(1, 1);
  return name;
}

/// Whether this names a device of any CPU. A heading or a title does not.
bool is_device_name(const CpuProfile& cpu, std::string_view cell) {
  const std::string name = plain_device(cell);
  const std::size_t digit = name.find_first_of("0123456789");
  return parse_operand(cpu, name, cpu.r.count) ||
         (digit > 0 && digit <= 2 &&
          name.find_first_not_of("0123456789ABCDEF.", digit) == std::string::npos);
}

bool has_space(std::string_view text) { return text.find(' ') != std::string_view::npos; }

/// GX Works2 writes a device and a comment. GX Converter has a label between them.
std::vector<DeviceComment> read_by_position(const Table& table, ProgramProblems& warnings) {
  const auto any_row = [&](auto test) { return std::ranges::any_of(table.rows, test); };
  const bool has_third = any_row([](const Row& row) { return !row[2].empty(); });
  const bool has_sentences = any_row([](const Row& row) { return has_space(row[1]); });
  std::vector<DeviceComment> comments;
  for (const Row& row : table.rows) {
    const bool has_label = row.cells.size() > 2 && (has_third || !has_sentences);
    comments.push_back({row.line, std::string(row[0]), std::string(has_label ? row[1] : ""),
                        std::string(row[has_label ? 2 : 1])});
  }

  const bool has_unknown_headings = !table.titles.empty() && table.titles.back().filled() > 2;
  const bool is_uneven = any_row([](const Row& row) {
    return row.filled() > 3 || (row.cells.size() == 2 && row.filled() == 2);
  });
  const auto example =
      std::ranges::find_if(table.rows, [](const Row& row) { return !row[2].empty(); });
  if (has_third && (has_unknown_headings || has_sentences || is_uneven)) {
    warnings.push_back({example->line,
                        fmt::format("{} is read as a label, and {} as its comment. To be sure, put "
                                    "the headings Device, Label and Comment above their columns",
                                    quote((*example)[1]), quote((*example)[2])),
                        true});
  }
  return comments;
}

std::vector<DeviceComment> read_by_headings(const Table& table, int line,
                                            ProgramProblems& warnings) {
  const std::vector<std::string> others = table.other_headings();
  if (!table.place(comment_cell) && !others.empty()) {
    warnings.push_back({line,
                        fmt::format("the column {} is not read. If it has the comments, head it "
                                    "Comment",
                                    quote(others.front())),
                        true});
  }
  std::vector<DeviceComment> comments;
  comments.reserve(table.rows.size());
  for (const Row& row : table.rows) {
    comments.push_back({row.line, std::string(table.cell(row, device_cell)),
                        std::string(table.cell(row, label_cell)),
                        std::string(table.cell(row, comment_cell))});
    const DeviceComment& added = comments.back();
    if (table.place(comment_cell) && !added.device.empty() && row.filled() > 1 &&
        added.label.empty() && added.comment.empty()) {
      warnings.push_back(
          {row.line, "this row gives no tag: its text is not under Label or Comment", true});
    }
  }
  return comments;
}

/// GX Converter's TEXT form has columns of 16, 8, 8 blank and 32 characters. In any other line,
/// the comment is what follows the first word.
std::vector<DeviceComment> read_fixed_columns(const CpuProfile& cpu, std::string_view text) {
  constexpr std::size_t label_start = 16;
  std::vector<DeviceComment> comments;
  for (const Row& row : read_rows(text, '\n')) {
    const std::string_view line = row[0];
    const std::string_view device = line.substr(0, line.find(' '));
    if (comments.empty() && !is_device_name(cpu, device)) continue;
    std::string_view label;
    if (line.find_first_not_of(' ', device.size()) == label_start)
      label = line.substr(label_start, line.find("    ", label_start) - label_start);
    const std::size_t rest = label.empty() ? device.size() : label_start + label.size();
    comments.push_back(
        {row.line, std::string(device), std::string(label), std::string(trim(line.substr(rest)))});
  }
  return comments;
}

std::vector<DeviceComment> read_comment_rows(const CpuProfile& cpu, std::string_view text,
                                             ProgramProblems& problems, ProgramProblems& warnings) {
  const auto table = Table::read(text, comment_columns, [&](const Row& row) {
    return row.filled() >= 2 && is_device_name(cpu, row[0]);
  });
  if (!table) return read_fixed_columns(cpu, text);
  add_row_problems(table->errors, true, problems);
  add_row_problems(table->warnings, true, warnings);
  return table->headings ? read_by_headings(*table, table->headings->line, warnings)
                         : read_by_position(*table, warnings);
}

/// A comment on T0 or C0 describes the contact, not the present value.
Result<Address> commented_address(const std::string& name, const Family& family,
                                  const CpuParameters& cpu) {
  if (name.empty()) return failure("it names no device");
  const auto operand = parse_operand(cpu.profile, name, cpu.file_registers);
  if (!operand) return tl::unexpected(operand.error());
  if (const std::string other = family.difference(name); !other.empty())
    return tl::unexpected(family.blame(other));
  Device device = operand->device;
  if (device.area == nullptr || device.area->kind >= AreaKind::accumulator)
    return failure("{} is no device that a host can read", quote(name));
  if (device.is(AreaKind::tn) || device.is(AreaKind::cn))
    device.area = device.is(AreaKind::tn) ? &cpu.profile.ts : &cpu.profile.cs;
  return address_of(device);
}

/// P0, I0 and N0 are places in the program, and not in memory.
bool is_program_place(std::string_view name) {
  return name.find_first_of("PIN") == 0 && is_decimal(name.substr(1));
}

}  // namespace

std::vector<Symbol> read_comments(std::string_view text, const Family& family,
                                  const CpuParameters& cpu, ProgramProblems& problems,
                                  ProgramProblems& warnings) {
  if (trim(text).empty()) return {};
  std::vector<Symbol> symbols;
  const std::vector<DeviceComment> rows = read_comment_rows(cpu.profile, text, problems, warnings);
  const auto address_in = [&](const DeviceComment& row) {
    return commented_address(plain_device(row.device), family, cpu);
  };
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const auto address = address_in(*row);
    const std::string name = plain_device(row->device);
    if (address) symbols.push_back({row->label, *address, row->comment});
    if (address || is_program_place(name) || (name + row->label + row->comment).empty()) continue;

    // A vendor's tool comments on all its special relays. One warning is enough for such a run.
    const auto first = row;
    while (row + 1 != rows.end() && !name.empty() && row[1].device.starts_with(name.front()) &&
           !address_in(row[1]))
      ++row;
    const std::string which =
        row == first ? "this row gives no tag"
                     : fmt::format("the rows from here to line {} ({} to {}) give no tags",
                                   row->line, printable(name), printable(row->device));
    warnings.push_back({first->line, fmt::format("{}: {}", which, address.error()), true});
  }
  if (symbols.empty()) {
    problems.push_back({rows.empty() ? 0 : rows.front().line,
                        "these are no device comments: a row is a device, and then its comment. "
                        "For another order, add the headings Device and Comment",
                        true});
  }
  return symbols;
}

}  // namespace ttyplc::melsec
