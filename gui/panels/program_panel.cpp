// The program's listing, with each contact's state and each operand's value as they are now.

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

using Statement = Listing::Statement;

struct StateMark {
  std::string_view shape;
  std::string_view meaning;
};

constexpr std::array<StateMark, 4> state_marks{{{"○", "Its bit is off"},
                                                {"●", "Its bit is on"},
                                                {"□", "This contact is open"},
                                                {"■", "This contact conducts"}}};

class ProgramPanel final : public Panel {
 public:
  explicit ProgramPanel(Session& session) : session_(session) {}

  void draw() override {
    if (device_ != session_->device.name) load();
    caption(
        fmt::format("{}: {}", session_->device.program, counted(statements_.size(), "instruction")),
        ink::text);
    continue_at_right(px(260));
    const std::string before = filter_;
    text_field("find", filter_, "Find an address, a tag or a word", px(260));
    if (filter_ != before) arrange();

    const Table table("listing", {{"Step", px(44)},
                                  {"", px(22)},
                                  {"Instruction", px(78)},
                                  {"Operands, and their values"},
                                  {"Tags and notes"}});
    if (!table) return;
    std::size_t first = statements_.size();
    std::size_t end = 0;
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(rows_.size()));
    while (clipper.Step()) {
      // The first pass only measures the top row.
      if (clipper.DisplayStart > 1) first = statements_.size();
      for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
        const Row& each = rows_[static_cast<std::size_t>(i)];
        each.is_heading ? draw_heading(statements_[each.place]) : draw_statement(each.place);
        first = std::min(first, each.place);
        end = each.place + 1;
      }
    }
    if (first < end && std::exchange(last_poll_, session_.polls()) != session_.polls())
      fetch(first, std::min(end - first, max_at_once), false);
  }

 private:
  struct Row {
    std::size_t place;
    bool is_heading;
  };

  static constexpr std::size_t max_at_once = 1024;

  void load() {
    device_ = session_->device.name;
    statements_.clear();
    rows_.clear();
    fetch(0, max_at_once, true);
  }

  /// The whole listing is fetched once. After that, only the visible rows are.
  void fetch(std::size_t first, std::size_t count, bool is_loading) {
    if (!session_.disconnect_reason().empty()) return;
    session_.fetch<Listing>(fmt::format("/v1/program?device={}&skip={}&count={}",
                                        io::percent_encoded(device_), first, count),
                            [this, first, is_loading, device = device_](Listing page) {
                              if (device != device_) return;
                              const std::size_t end = first + page.statements.size();
                              statements_.resize(std::max(statements_.size(), end));
                              std::ranges::move(
                                  page.statements,
                                  statements_.begin() + static_cast<std::ptrdiff_t>(first));
                              if (is_loading) arrange();
                              if (is_loading && end < page.size) fetch(end, max_at_once, true);
                            });
  }

  static std::string searchable_text(const Statement& statement) {
    std::string text =
        fmt::format("{} {} {}", statement.mnemonic, statement.heading, statement.note);
    for (const auto& operand : statement.operands)
      text += fmt::format(" {} {}", operand.text, operand.tag);
    return lower(text);
  }

  /// A rung is shown whole if anything in it is found.
  void arrange() {
    const std::string wanted = lower(trim(filter_));
    rows_.clear();
    for (std::size_t first = 0, end = 0; first < statements_.size(); first = end) {
      bool is_found = false;
      do {
        is_found |= searchable_text(statements_[end++]).find(wanted) != std::string::npos;
      } while (end < statements_.size() && !statements_[end].starts_rung);
      for (std::size_t place = first; is_found && place < end; ++place) {
        if (!statements_[place].heading.empty()) rows_.push_back({place, true});
        rows_.push_back({place, false});
      }
    }
  }

  /// A heading spans all the columns, which a table cell cannot do.
  static void draw_heading(const Statement& statement) {
    ImGui::TableNextRow();
    ImGui::TableSetBgColor(ImGuiTableBgTarget_RowBg0, ink::control);
    ImGui::TableNextColumn();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 window = ImGui::GetWindowPos();
    ImDrawList& pen = *ImGui::GetWindowDrawList();
    pen.PushClipRect({window.x, pen.GetClipRectMin().y},
                     {window.x + ImGui::GetWindowContentRegionMax().x, pen.GetClipRectMax().y});
    pen.AddText(corner, ink::accent, statement.heading.c_str());
    pen.PopClipRect();
    ImGui::Dummy({1, ImGui::GetTextLineHeight()});
    tip(statement.heading);
  }

  void draw_statement(std::size_t place) const {
    const Statement& statement = statements_[place];
    const bool has_power = session_.plc().has_power();
    const bool is_contact = statement.role == "contact";
    const bool is_on = statement.is_on && has_power;
    const ImU32 lit = is_contact ? ink::good : ink::warning;
    ImGui::TableNextRow();
    cell(std::to_string(statement.step), statement.starts_rung ? ink::text : ink::steel);
    tip(fmt::format("Line {} of its file", statement.line));
    const StateMark& mark = state_marks.at((is_contact ? 2 : 0) + (is_on ? 1 : 0));
    cell(statement.role == "other" ? "" : mark.shape, is_on ? lit : ink::steel);
    if (statement.role != "other") tip(mark.meaning);
    cell(statement.mnemonic, is_on ? lit : ink::text, Face::code);

    std::vector<std::string> operands;
    std::vector<std::string> notes;
    for (const auto& [text, tag, value] : statement.operands) {
      operands.push_back(value.empty() || !has_power ? text : fmt::format("{} ({})", text, value));
      if (!tag.empty() && !same_name(tag, text)) notes.push_back(tag);
    }
    if (!statement.note.empty()) notes.push_back(statement.note);
    cell(join(operands, "  "), ink::text, Face::code);
    controls_file::record(
        fmt::format("statement/{}", place),
        fmt::format("{} {} {}", is_on ? "on" : "off", statement.mnemonic, join(operands, " ")));
    cell(join(notes, ", "), ink::faint);
  }

  Session& session_;
  std::string device_;
  std::vector<Statement> statements_;
  std::vector<Row> rows_;
  std::string filter_;
  std::uint64_t last_poll_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_program_panel(Session& session) {
  return std::make_unique<ProgramPanel>(session);
}

}  // namespace ttyplc::gui
