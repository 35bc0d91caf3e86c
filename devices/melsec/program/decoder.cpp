#include "devices/melsec/program/decoder.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/api/stream_session.hpp"

namespace ttyplc::melsec {
namespace {

using Kind = Operand::Kind;

bool is_timer_or_counter(const Operand& operand) {
  return operand.is(AreaKind::tn) || operand.is(AreaKind::cn);
}

bool among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

/// Returns "" if the operand fits `letter` (see Form). Otherwise, describes what would fit.
std::string_view what_is_wanted(char letter, const Operand& operand) {
  const bool is_bit = operand.kind == Kind::bit;
  const bool is_word = operand.kind == Kind::word;
  const bool is_constant = operand.kind == Kind::constant;
  const auto unless = [](bool is_right, std::string_view wanted) { return is_right ? "" : wanted; };
  switch (letter) {
    case 'c':
    case 'o': return unless(is_bit || is_timer_or_counter(operand), "a bit device, T or C");
    case 'm': return unless(is_bit, "a bit device");
    case 'k': return unless(is_constant || operand.is(AreaKind::d), "a constant or a D register");
    case 'z':
    case 'f':
    case 'F': return unless(is_bit || is_word, "a bit or word device");
    case 'w': return unless(is_word, "a word device");
    case 's':
    case 'n': return unless(!is_bit, "a constant, a word, or bits such as K4M0");
    case 'u': return "";
    default: return unless(!is_bit && !is_constant, "a word, or bits such as K4M0");
  }
}

Result<void> check_constant(const Operand& operand, char letter, unsigned bits) {
  const std::int64_t half = std::int64_t{1} << (bits - 1);
  const std::int64_t minimum = operand.is_hex || letter == 'k' ? 0 : -half;
  const std::int64_t maximum = operand.is_hex && letter != 'k' ? (2 * half) - 1 : half - 1;
  if (operand.value >= minimum && operand.value <= maximum) return {};
  if (operand.is_hex) return failure("is outside H0 to H{:X}", maximum);
  return failure("is outside K{} to K{}", minimum, maximum);
}

Result<void> check(const Operand& operand, char letter, const Mnemonic& mnemonic) {
  if (const std::string_view wanted = what_is_wanted(letter, operand); !wanted.empty())
    return failure("cannot stand here, where it takes {}", wanted);
  if (among(letter, "omzdpBwF") && operand.is(AreaKind::x))
    return failure("is an input, which a program cannot write");
  const bool is_plain = among(letter, "cokm") || operand.kind == Kind::bit ||
                        (letter == 'z' && is_timer_or_counter(operand));
  if (is_plain && operand.index != Operand::Index::none)
    return failure("has an index, which this CPU takes only on words and groups of bits");

  const unsigned bits = mnemonic.is_wide && letter != 'n' ? 32 : 16;
  if (operand.kind == Kind::constant) return check_constant(operand, letter, bits);
  const unsigned full = letter == 'p' ? 2 * bits : bits;
  if (operand.kind == Kind::digits && operand.width(bits) > full)
    return failure("has {} bits, and this takes {} at most", operand.width(bits), full);
  if (operand.index == Operand::Index::none &&
      operand.first + operand.width(full) > operand.room.end())
    return failure("has {} bits here, and runs past the last device of its kind",
                   operand.width(full));
  return {};
}

Result<void> read_text(std::string_view text, Instruction& instruction) {
  if (text.size() >= 2 && text.starts_with('"') && text.ends_with('"'))
    text = text.substr(1, text.size() - 2);
  const auto is_ascii = [](char c) { return c >= ' ' && c <= '~'; };
  if (text.empty() || text.size() > 8 || !std::ranges::all_of(text, is_ascii))
    return failure("{} is not 1 to 8 ASCII characters", quote(text));
  std::ranges::copy(to_words(fmt::format("{:8}", text), ByteOrder::low_first),
                    instruction.text.begin());
  return {};
}

Result<void> read_number(std::string_view text, char letter, Instruction& instruction) {
  const unsigned maximum = letter == 'P' ? end_label : 7;
  const auto number = parse_digits(upper(text).starts_with(letter) ? text.substr(1) : "", 10);
  if (!number || *number > maximum)
    return failure("{0} is not {1}0 to {1}{2}", quote(text), letter, maximum);
  instruction.number = *number;
  return {};
}

Bit bit_for(char letter, const Operand& operand) {
  if (operand.is(AreaKind::tn) || operand.is(AreaKind::cn))
    return letter == 'c' ? operand.contact : operand.coil;
  return Bit{operand.first};
}

Result<void> read_operand(const std::string& text, char letter, const CpuParameters& cpu,
                          Operand& operand, Instruction& instruction) {
  if (letter == 't') return read_text(text, instruction);
  if (among(letter, "PN")) return read_number(text, letter, instruction);
  const auto parsed = parse_operand(cpu.profile, text, cpu.file_registers);
  if (!parsed) return tl::unexpected(parsed.error());
  operand = *parsed;
  if (among(letter, "com")) instruction.bit = bit_for(letter, operand);
  return check(operand, letter, instruction).map_error([&](const std::string& why) {
    return fmt::format("{} {}", printable(text), why);
  });
}

Result<std::string_view> letters_for(const Statement& statement, const Form& form) {
  std::vector<std::string_view> choices = split(form.operands, ' ');
  if (choices.empty()) choices.emplace_back();
  std::vector<std::string> counts;
  for (const std::string_view letters : choices) {
    if (letters.size() == statement.operands.size()) return letters;
    counts.push_back(std::to_string(letters.size()));
  }
  counts.back() = counted(choices.back().size(), "operand");
  return failure("{} takes {}, and has {}", statement.mnemonic, one_of(counts),
                 statement.operands.size());
}

}  // namespace

Instruction decode_statement(const Statement& statement, const CpuParameters& cpu,
                             std::vector<std::string>& reasons) {
  Instruction instruction;
  if (parse_label(statement.mnemonic)) {
    instruction.op = Op::label;
    if (!read_number(statement.mnemonic, 'P', instruction) || instruction.number == end_label)
      reasons.push_back(
          fmt::format("{} cannot be a label: the last is P254, and P255 stands for END",
                      printable(statement.mnemonic)));
    return instruction;
  }
  const auto mnemonic = find_mnemonic(statement.mnemonic);
  if (!mnemonic) {
    reasons.push_back(why_no_instruction(statement.mnemonic));
    return instruction;
  }
  static_cast<Mnemonic&>(instruction) = *mnemonic;
  instruction.op = mnemonic->form->op;
  const auto letters = letters_for(statement, *mnemonic->form);
  if (!letters) {
    reasons.push_back(letters.error());
    return instruction;
  }

  instruction.operand_count = static_cast<std::uint8_t>(letters->size());
  for (std::size_t i = 0; i < letters->size(); ++i) {
    const auto read = read_operand(statement.operands[i], (*letters)[i], cpu,
                                   instruction.operands.at(i), instruction);
    if (!read) reasons.push_back(fmt::format("{}: {}", statement.mnemonic, read.error()));
  }
  const bool needs_preset = is_timer_or_counter(instruction.operands[0]);
  if (instruction.op == Op::out && reasons.empty() && needs_preset != (*letters == "ok")) {
    reasons.emplace_back(needs_preset ? "a timer or a counter needs its preset, as in OUT T0 K50"
                                      : "only a timer or a counter has a preset");
  }
  return instruction;
}

}  // namespace ttyplc::melsec
