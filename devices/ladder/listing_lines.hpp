#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "base/table.hpp"
#include "devices/api/program.hpp"
#include "devices/ladder/typed_lines.hpp"

namespace ttyplc {

// The columns of a listing, in the vendors' tools and in their manuals.
inline constexpr Column step_column{"step|step no|address|line|no|ステップ|ステップ番号|步号|步"};
inline constexpr Column line_statement_column{"line statement|行間ステートメント|行间声明"};
inline constexpr Column instruction_column{
    "instruction|instructions|mnemonic|command|命令|命令語|ニモニック|指令|명령|Anweisung|Befehl",
    true};
inline constexpr Column operand_column{
    "operand|operands|operand 1|I/O(Device)|device|devices|device 1|data|I/O|デバイス|オペランド|"
    "软元件|操作数|디바이스",
    true};
inline constexpr Column note_column{
    "note|notes|comment|comments|remark|remarks|ノート|コメント|注解|注释|Kommentar"};

/// Whether the text starts with an LD instruction, perhaps after step numbers. Every program does,
/// so such a line is never skipped as a title.
bool starts_with_load(std::string_view text);
/// The cells with spaces between them.
std::string row_text(const Row& row);

/// Like read_typed_lines(), for a whole file. It may have titles and headings, which are left out.
/// If it is a table, the headings say which columns to read.
std::vector<TypedLine> read_listing_lines(std::string_view text,
                                          std::initializer_list<std::string_view> markers,
                                          ProgramProblems& problems, ProgramProblems& warnings);

void add_row_problems(const std::vector<RowProblem>& found, bool is_in_symbols,
                      ProgramProblems& problems);

}  // namespace ttyplc
