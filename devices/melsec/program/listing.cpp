#include "devices/melsec/program/listing.hpp"

#include <algorithm>
#include <utility>

#include "base/csv.hpp"
#include "base/text.hpp"
#include "devices/ladder/typed_lines.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::size_t max_headings = 3;

// An export's columns. Their titles depend on the user's language, so they are found by position.
enum Column : std::uint8_t {
  step,
  line_statement,
  instruction,
  operand,
  blank,
  label_statement,
  note
};

void append(std::string& text, std::string_view more) {
  if (!text.empty() && !more.empty()) text += ' ';
  text += more;
}

/// The row of the first instruction, or nullopt if these rows are not an export.
std::optional<std::size_t> start_of_export(const std::vector<Row>& rows, std::size_t min_cells) {
  for (std::size_t i = 0; i < std::min(rows.size(), max_headings + 1); ++i) {
    const Row& row = rows[i];
    if (is_decimal(row[step]) && row.cells.size() >= min_cells &&
        row[line_statement].empty() != row[instruction].empty() &&
        !find_mnemonic(upper(row[line_statement])))
      return i;
  }
  return std::nullopt;
}

Listing read_export(const std::vector<Row>& rows, std::size_t start, ProgramProblems& problems) {
  Listing listing{.is_export = true};
  for (const Row& row : std::span(rows).first(start)) {
    const bool names_cpu =
        upper(row[1]).find("CPU") != std::string::npos || upper(row[1]).starts_with("FX");
    if (!names_cpu && (start != max_headings || &row != &rows[1])) continue;
    listing.cpu = row[1];
    listing.cpu_line = row.line;
  }
  std::string heading;
  for (const Row& row : std::span(rows).subspan(start)) {
    append(heading, row[line_statement]);
    if (!row[instruction].empty()) {
      listing.statements.push_back({.line = row.line,
                                    .step = parse_digits(row[step], 10),
                                    .mnemonic = upper(row[instruction]),
                                    .heading = std::exchange(heading, {})});
    }
    if (listing.statements.empty()) {
      if (!row[operand].empty()) problems.push_back({row.line, "this operand has no instruction"});
      continue;
    }
    Statement& statement = listing.statements.back();
    if (!row[operand].empty()) statement.operands.emplace_back(row[operand]);
    append(statement.note, row[note]);
  }
  return listing;
}

/// Joins "X 0" into "X0". Drops "SP", which is the name of the key pressed between two operands.
std::vector<std::string> with_devices_joined(const std::vector<std::string>& words) {
  std::vector<std::string> joined;
  for (const std::string& word : words) {
    const bool is_number = word.find_first_of("0123456789") == (word.starts_with('-') ? 1 : 0);
    const bool is_hex = word.find_first_not_of("ABCDEFabcdef") == std::string::npos;
    const std::string_view codes = is_number ? "XYMLSBFTCDWRKHPN" : "XYBWH";
    if ((is_number || is_hex) && !joined.empty() && joined.back().size() == 1 &&
        codes.find(upper(joined.back())) != std::string_view::npos) {
      joined.back() += word;
    } else if (!same_name(word, "SP")) {
      joined.push_back(word);
    }
  }
  return joined;
}

/// Removes the mnemonic from the front of `words`. It may be split: "LD >=", "MOV P", "MOV(P)".
std::string take_mnemonic(std::span<const std::string>& words) {
  std::string mnemonic = upper(words.front());
  words = words.subspan(1);
  const auto goes_on = [&](const std::string& word) {
    const bool is_part = same_name(word, "P") || word.find_first_of("<=>") != std::string::npos;
    return is_part && find_mnemonic(mnemonic + upper(word));
  };
  if (!words.empty() && goes_on(words.front())) {
    mnemonic += upper(words.front());
    words = words.subspan(1);
  }
  return mnemonic;
}

class TypedReader {
 public:
  TypedReader(const CpuProfile& cpu, ProgramProblems& problems) : cpu_(cpu), problems_(problems) {}

  void read(const TypedLine& line) {
    const std::vector<std::string> all = with_devices_joined(words_of(line.code, ",[]()"));
    std::span<const std::string> words = all;
    if (words.empty()) {
      append(heading_, line.comment);
      return;
    }
    std::optional<unsigned> number;
    if (words.size() > 1 && is_decimal(words.front())) {
      number = parse_digits(words.front(), 10);
      words = words.subspan(1);
    }
    if (parse_label(words.front()) && !awaits_label()) {
      begin(line, number, fmt::format("P{}", parse_label(words.front()).value_or(0)));
      words = words.subspan(1);
    }
    if (!words.empty()) read_words(line, number, words);
    if (!statements.empty()) append(statements.back().note, line.comment);
  }

  std::vector<Statement> statements;

 private:
  [[nodiscard]] bool awaits_label() const {
    const auto last = statements.empty() ? std::nullopt : find_mnemonic(statements.back().mnemonic);
    return last && last->form->operands == "P" && statements.back().operands.empty();
  }

  void begin(const TypedLine& line, std::optional<unsigned> number, std::string mnemonic) {
    statements.push_back({.line = line.number,
                          .step = number,
                          .mnemonic = std::move(mnemonic),
                          .heading = std::exchange(heading_, {})});
  }

  void read_words(const TypedLine& line, std::optional<unsigned> number,
                  std::span<const std::string> words) {
    const bool is_interrupt_label = upper(words.front()).starts_with('I');
    if (is_interrupt_label || find_mnemonic(upper(words.front())) ||
        !looks_like_operand(cpu_, words.front())) {
      begin(line, number, take_mnemonic(words));
    } else if (statements.empty() || parse_label(statements.back().mnemonic)) {
      problems_.push_back({line.number, fmt::format("{} has no instruction", quote(words[0]))});
      return;
    }
    std::vector<std::string>& operands = statements.back().operands;
    operands.insert(operands.end(), words.begin(), words.end());
  }

  const CpuProfile& cpu_;
  ProgramProblems& problems_;
  std::string heading_;
};

/// GX Converter's TEXT form has columns of 16, 8, 8 blank and 32 characters.
std::vector<Row> read_fixed_columns(std::string_view text) {
  std::vector<Row> rows = read_rows(text, '\n');
  for (Row& row : rows) {
    const std::string line = row.cells.front();
    const auto column = [&](std::size_t first, std::size_t width) {
      return line.substr(std::min(first, line.size()), width);
    };
    const std::size_t gap = std::min(line.find("    ", 16), line.size());
    const std::size_t label_width = gap - std::min<std::size_t>(gap, 16);
    row.cells = {column(0, 16), column(16, label_width), column(gap, std::string::npos)};
  }
  return rows;
}

}  // namespace

Listing read_listing(const CpuProfile& cpu, std::string_view text, ProgramProblems& problems) {
  // A typed listing may contain tabs too, but fewer in a row than an export has.
  for (const auto& [separator, min_cells] :
       {std::pair('\t', 6U), std::pair(',', 4U), std::pair(';', 6U)}) {
    const std::vector<Row> rows = read_rows(text, separator);
    if (const auto start = start_of_export(rows, min_cells))
      return read_export(rows, *start, problems);
  }
  TypedReader reader(cpu, problems);
  for (const TypedLine& line : read_typed_lines(text, {";", "//"})) reader.read(line);
  return {.statements = std::move(reader.statements)};
}

std::vector<DeviceComment> read_comments(const CpuProfile& cpu, std::string_view text) {
  const char separator = separator_of(text);
  const bool is_fixed = text.substr(0, text.find('\n')).find("        ") != std::string_view::npos;
  const std::vector<Row> rows =
      is_fixed || separator == 0 ? read_fixed_columns(text) : read_rows(text, separator);
  const auto is_heading = [&](const Row& row) {
    return &row - rows.data() < 2 && (row.cells.size() < 2 || !looks_like_operand(cpu, row[0]));
  };
  std::vector<DeviceComment> comments;
  for (const Row& row : rows) {
    if (row[0].empty() || is_heading(row)) continue;
    const bool has_label = row.cells.size() > 2;
    comments.push_back({row.line, std::string(row[0]), std::string(has_label ? row[1] : ""),
                        std::string(row[has_label ? 2 : 1])});
  }
  return comments;
}

}  // namespace ttyplc::melsec
