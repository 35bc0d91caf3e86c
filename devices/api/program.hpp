#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <tl/expected.hpp>

#include "base/interface.hpp"
#include "devices/api/memory.hpp"
#include "devices/api/tag.hpp"

namespace ttyplc {

/// A user's PLC program as its files have it, in UTF-8 with LF.
struct ProgramText {
  std::string name;  ///< of its file, for messages
  std::string listing;
  std::string symbols;  ///< a symbol table or device comments; may be empty
  std::string plc;      ///< which one, in a project that has several
};

struct ProgramProblem {
  int line = 0;  ///< from 1; 0 for the whole file
  std::string why;
  bool is_in_symbols = false;
};

using ProgramProblems = std::vector<ProgramProblem>;

/// One instruction or label as a file has it, whatever the file's form.
struct Statement {
  int line = 0;
  std::optional<unsigned> step;
  std::string mnemonic;  ///< one word, in capitals
  std::vector<std::string> operands;
  std::string heading;  ///< a comment on the rung that starts here
  std::string note;

  /// "MOV K1 D0".
  [[nodiscard]] std::string text() const;
};

/// What a programmer has called an address.
struct Symbol {
  std::string name;  ///< may be empty, and need not be fit for a tag
  Address address;
  std::string comment;
  std::optional<TagType> type;  ///< if it is more than a bit or a plain word
};

/// A statement against a running PLC's memory, as a programming tool's monitor shows it.
struct LiveStatement {
  enum class Role : std::uint8_t { other, contact, coil };

  struct Operand {
    std::string value;  ///< empty if it has none, or is a constant
    std::optional<Extent> place;
  };

  Role role = Role::other;
  bool is_on = false;  ///< a contact conducts, or a coil's bit is on
  bool starts_rung = false;
  std::vector<Operand> operands;
};

/// A decoded program. It never changes: what a run does to it is kept by its Controller.
class Program : public Interface {
 public:
  [[nodiscard]] virtual LiveStatement look(std::size_t statement, const Memory& memory) const = 0;

  std::string name;
  std::vector<Statement> statements;
  std::vector<Symbol> symbols;
  /// The same for programs that do the same, whatever their files' forms and comments.
  std::uint64_t fingerprint = 0;
};

using ProgramRead = tl::expected<std::shared_ptr<const Program>, ProgramProblems>;

}  // namespace ttyplc
