#include "devices/omron/program/listing.hpp"

#include <algorithm>
#include <utility>

#include "base/csv.hpp"
#include "base/text.hpp"
#include "devices/ladder/listing_lines.hpp"
#include "devices/omron/program/instructions.hpp"
#include "devices/omron/program/operand.hpp"

namespace ttyplc::omron {
namespace {

using Words = std::span<const std::string>;

/// Keeps only the useful columns of the mnemonic view. Its columns are separated by tabs: rung,
/// step, instruction, operand, value and comment.
TypedLine without_other_columns(TypedLine line) {
  const std::vector<Row> rows = read_rows(line.code, '\t');
  if (rows.empty() || rows.front().cells.size() < 5) return line;
  const Row& row = rows.front();
  const bool has_step_and_name = is_decimal(row[1]) && !row[2].empty();
  const bool has_only_operand = row[1].empty() && row[2].empty() && !row[3].empty();
  if ((!row[0].empty() && !is_decimal(row[0])) || (!has_step_and_name && !has_only_operand))
    return line;
  return {line.number, fmt::format("{} {}", row[2], row[3]),
          row[5].empty() ? line.comment : std::string(row[5]), true};
}

/// "HR 0915", "# 0150" and "* DM 10" are each one operand. A dash is not an operand.
std::vector<std::string> operands_among(Words words) {
  const std::vector<std::string> prefixes{"#",  "*",  "DM", "*DM", "HR",  "AR", "LR",
                                          "IR", "SR", "TR", "TIM", "CNT", "CIO"};
  std::vector<std::string> operands;
  for (const std::string& word : words) {
    if (is_dashes(word)) continue;
    const std::string last = operands.empty() ? "" : upper(operands.back());
    const bool goes_on = last == "#" || last == "*" || is_decimal(word.substr(0, 1));
    if (goes_on && std::ranges::count(prefixes, last) > 0) {
      operands.back() += word;
    } else {
      operands.push_back(word);
    }
  }
  return operands;
}

bool is_function_code(std::string_view word) {
  return word.starts_with('(') && word.ends_with(')');
}

/// Removes the mnemonic from the front of `words`. It may be split, as in "AND NOT", or be followed
/// by its function code, as in "MOV (21)".
std::string take_mnemonic(Words& words) {
  const auto take = [&] { return upper(std::exchange(words, words.subspan(1)).front()); };
  std::string mnemonic = take();
  if (mnemonic == "@" && !words.empty()) mnemonic += take();
  if (!words.empty() && (same_name(words[0], "NOT") || same_name(words[0], "LD")) &&
      find_form(mnemonic + words[0]) != nullptr)
    mnemonic += take();
  if (!words.empty() && is_function_code(words.front())) mnemonic += take();
  const std::string at = mnemonic.starts_with('@') ? "@" : "";
  if (mnemonic == at + "FUN" && !words.empty()) mnemonic += take();

  if (mnemonic.starts_with(at + "FUN")) {
    std::string digits = mnemonic.substr(at.size() + 3);
    std::erase_if(digits, [](char c) { return c == '(' || c == ')'; });
    for (const Form& form : all_forms()) {
      if (form.code >= 0 && parse_integer(digits) == form.code) return at + std::string(form.name);
    }
    return mnemonic;
  }
  return mnemonic.substr(0, std::max<std::size_t>(mnemonic.find('('), 1));
}

class ListingReader {
 public:
  ListingReader(const SymbolTable& symbols, ProgramProblems& problems, ProgramProblems& warnings)
      : symbols_(symbols), problems_(problems), warnings_(warnings) {}

  void read(const ListingPiece& piece) {
    is_from_project_ = piece.first_line > 1;
    if (!piece.heading.empty()) heading_ = piece.heading;
    const std::initializer_list<std::string_view> markers{"'", "//", ";"};
    for (TypedLine& line : is_from_project_
                               ? read_typed_lines(piece.text, markers)
                               : read_listing_lines(piece.text, markers, problems_, warnings_)) {
      line.number += piece.first_line - 1;
      read(without_other_columns(std::move(line)));
    }
  }

  std::vector<Statement> statements;

 private:
  void read(const TypedLine& line) {
    const std::vector<std::string> all = words_of(line.code, ",");
    Words words = all;
    if (words.empty() && !is_anchor(line.comment) && heading_.empty()) heading_ = line.comment;
    if (words.empty() || is_anchor(words) || words.front() == "^^^") return;

    if (!goes_on(words)) {
      for (int column = 0; column < 2 && words.size() > 1 && is_decimal(words.front()); ++column)
        words = words.subspan(1);
      statements.push_back({.line = line.number,
                            .mnemonic = take_mnemonic(words),
                            .heading = std::exchange(heading_, {})});
    } else if (statements.empty()) {
      problems_.push_back({line.number, fmt::format("{} has no instruction", quote(words[0]))});
      return;
    }
    Statement& statement = statements.back();
    for (std::string& operand : operands_among(words)) {
      if (statement.operands.empty()) check_bit(line, statement.mnemonic, operand);
      statement.operands.push_back(std::move(operand));
    }
    if (statement.note.empty()) statement.note = line.comment;
  }

  /// A line with tabs or commas may come from a spreadsheet too, or may have been typed so.
  void check_bit(const TypedLine& line, std::string_view mnemonic, std::string_view operand) {
    if (!line.is_from_sheet && trim(line.code).find_first_of("\t,") == std::string_view::npos)
      return;
    const Form* form = find_form(mnemonic);
    if (form == nullptr || form->operands.find_first_of("com") > 1) return;
    if (const auto kept = check_digits_kept(symbols_.cpu(), operand); !kept)
      (line.is_from_sheet ? problems_ : warnings_).push_back({line.number, kept.error()});
  }

  /// CX-Programmer marks the position of a comment with a line such as "A 1". In a typed listing,
  /// "A 0.01" is a mistyped instruction, and must be reported.
  [[nodiscard]] bool is_anchor(Words words) const {
    const bool names_bit =
        words.size() == 2 &&
        (symbols_.has(words[1]) ||
         (words[1].size() > 3 && parse_bit_operand(symbols_.cpu(), upper(words[1]))));
    return words.front() == "A" && (is_from_project_ || !names_bit);
  }

  /// CX-Programmer marks each rung with a comment such as "' R0".
  static bool is_anchor(std::string_view comment) {
    return comment.starts_with('R') && is_decimal(comment.substr(1));
  }

  /// Whether this line holds only operands, which belong to the previous instruction.
  [[nodiscard]] bool goes_on(Words words) const {
    const std::vector<std::string> operands = operands_among(words);
    const auto is_operand = [&](const std::string& word) {
      const std::string text = symbols_.resolve(word);
      return text.starts_with('#') || is_decimal(text) ||
             parse_word_operand(symbols_.cpu(), text) || parse_bit_operand(symbols_.cpu(), text);
    };
    if (!std::ranges::all_of(operands, is_operand)) return false;
    // "TIM 004", or a symbol called KEEP, could also start an instruction. Treat it as an operand
    // only if the previous instruction still needs one.
    const bool may_begin = std::ranges::any_of(
        words, [](const std::string& word) { return is_known_mnemonic(upper(word)); });
    const Form* last = statements.empty() ? nullptr : find_form(statements.back().mnemonic);
    return !may_begin ||
           (last != nullptr && !is_decimal(words.front()) &&
            statements.back().operands.size() + operands.size() <= last->min_operands());
  }

  const SymbolTable& symbols_;
  ProgramProblems& problems_;
  ProgramProblems& warnings_;
  std::string heading_;
  bool is_from_project_ = false;
};

}  // namespace

std::vector<Statement> read_listing(const std::vector<ListingPiece>& pieces,
                                    const SymbolTable& symbols, ProgramProblems& problems,
                                    ProgramProblems& warnings) {
  ListingReader reader(symbols, problems, warnings);
  for (const ListingPiece& piece : pieces) reader.read(piece);
  return std::move(reader.statements);
}

}  // namespace ttyplc::omron
