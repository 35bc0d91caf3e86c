#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/program.hpp"

namespace ttyplc::omron {

/// The names that a program may use for addresses, with CX-Programmer's built-in ones.
class SymbolTable {
 public:
  struct Row {
    std::string name;
    std::string address;
    std::string type;
    std::string comment;
  };

  SymbolTable();

  /// It hides an earlier one of the same name.
  void add(Row row);
  /// Rows as they are copied from CX-Programmer: name, type, address and comment, with tabs.
  void add_copied(std::string_view text, ProgramProblems& problems);

  [[nodiscard]] bool has(std::string_view name) const;
  /// The value of a NUMBER, which is no address.
  [[nodiscard]] std::optional<unsigned> number(std::string_view name) const;
  /// In capitals: the address that a name stands for, or any other operand as it is.
  [[nodiscard]] std::string resolve(std::string_view operand) const;
  [[nodiscard]] std::vector<std::string> names() const;
  /// Those of the user's that are places in memory.
  [[nodiscard]] std::vector<Symbol> symbols() const;

 private:
  std::map<std::string, std::string, std::less<>> addresses_;  ///< by names in capitals
  std::vector<Row> rows_;
};

}  // namespace ttyplc::omron
