#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "devices/melsec/program/operand.hpp"

namespace ttyplc::melsec {

class Execution;

/// What the interpreter does for an instruction.
enum class Op : std::uint8_t {
  // These change the logic result.
  load,
  and_with,
  or_with,
  and_block,
  or_block,
  push,
  read,
  pop,
  nothing,
  // These use the logic result as their condition.
  out,
  on_rise,
  on_fall,
  data,
  master_control,
  jump_if,
  jump_later,
  call,
  // These take no condition.
  master_reset,
  jump,
  back,
  loop,
  next,
  label,
  end,
};

using DataHandler = void(Execution& it);

/// One row of the instruction table. The loader, the interpreter and the manual's test all use it.
///
/// `operands` has one letter for each operand. A space separates alternative operand lists:
///   c  a contact            o  a coil               k  a timer's or counter's preset
///   m  a bit to write       z  anything to reset
///   s  a source             d  a destination        p  one of twice the width
///   n  a 16-bit number      b  the first of a run to read; B, to write
///   w  the first of a run of word devices to write  u  a number, or a run of bits
///   f  a run of bits to read, in bit or word devices; F, to write
///   t  a text               P  a label              N  a nesting level
struct Form {
  std::string_view name;
  std::string_view wide_name;  ///< the name of the 32-bit form, if there is one
  std::string_view operands;
  Op op = Op::data;
  DataHandler* handle = nullptr;
  bool has_pulse_form = false;
};

/// The outcomes of a comparison that turn its contact on.
struct Relation {
  bool less = false;
  bool equal = false;
  bool greater = false;
};

/// What a mnemonic means.
struct Mnemonic {
  const Form* form = nullptr;
  bool is_wide = false;
  bool is_pulse = false;
  bool is_inverted = false;
  std::optional<Relation> relation;
};

struct Instruction : Mnemonic {
  Op op = Op::nothing;
  bool starts_rung = false;
  std::uint8_t operand_count = 0;
  Bit bit;              ///< of a contact or a coil
  unsigned number = 0;  ///< a nesting level, a label, or the index of a jump's target statement
  std::array<Operand, 4> operands;
  std::array<std::uint16_t, 4> text{};
};

inline constexpr unsigned end_label = 255;

std::span<const Form> all_forms();
std::optional<Mnemonic> find_mnemonic(std::string_view word);
std::string why_no_instruction(std::string_view word);
/// Returns 5 for "P5" or "P5:".
std::optional<unsigned> parse_label(std::string_view word);

// bit_instructions.cpp
DataHandler set, reset, shift_bit, rotate_right, rotate_left, rotate_right_with_carry,
    rotate_left_with_carry, shift_right, shift_left, shift_bits_right, shift_bits_left, decode,
    encode, count_bits;
// word_instructions.cpp
DataHandler add, subtract, multiply, divide, increment, decrement, negate, convert_to_bcd,
    convert_to_binary, move, move_inverted, move_block, fill, exchange, word_and, word_or, word_xor,
    word_xnor, shift_words_right, shift_words_left, store_text, read_module, write_module;

}  // namespace ttyplc::melsec
