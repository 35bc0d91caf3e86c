// The PLC's front, and under it its memory. Only the rows on the screen are fetched.

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "base/wall_clock.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;
using io::percent_encoded;
using Cell = Memory::Cell;

constexpr auto mark_time = 1500ms;
constexpr int rows_after_address = 256;
constexpr std::size_t max_marks = 4096;

/// What the table lists: some tags, or else a run of addresses.
struct CellList {
  std::vector<std::string> tags;
  std::string first;
  int count = 0;

  bool operator==(const CellList&) const = default;
};

/// Remembers for a moment that a host's count of reads or writes has gone up.
class Mark {
 public:
  void see(std::uint64_t count, bool was_in_view) {
    if (std::exchange(count_, count) < count && was_in_view) until_ = WallClock::now() + mark_time;
  }
  [[nodiscard]] bool is_fresh() const { return WallClock::now() < until_; }

 private:
  std::uint64_t count_ = 0;
  WallTime until_;
};

struct Marks {
  Mark read, written;
  std::uint64_t fetch = 0;  ///< the number of the last fetch that included this cell
};

class MemoryPanel final : public Panel {
 public:
  explicit MemoryPanel(Session& session) : session_(session) {}

  void draw() override {
    if (std::exchange(device_, session_->device.name) != device_) {
      area_ = session_->device.points.empty() ? 1 : 0;
      cell_list_ = {};
    }
    draw_plc_front(session_);
    draw_controls();
    if (CellList wanted = cell_list(); wanted != cell_list_) {
      cell_list_ = std::move(wanted);
      cells_.clear();
      error_.clear();
      rows_ = cell_list_.count;
      is_new_listing_ = true;
    }
    if (error_.empty()) {
      draw_table();
    } else {
      paragraph("No tag has that in its name, address or help, and it is not an address: " + error_,
                ink::faint, "memory/trouble");
    }
  }

 private:
  void draw_controls() {
    std::vector<std::string> areas{"Tags"};
    for (const auto& area : session_->device.areas)
      areas.push_back(fmt::format("{}  {}", area.first, area.help));
    if (const auto chosen =
            drop_down("memory/area", trim(search_).empty() ? areas.at(area_) : "Search results",
                      areas, px(220))) {
      area_ = *chosen;
      search_.clear();
    }
    ImGui::SameLine();
    text_field("memory/search", search_, "Search for a tag, or go to an address",
               room().x - px(106));
    ImGui::SameLine();
    const bool has_forces = session_->state.has_forces;
    if (button("memory/release",
               {.text = "Release all",
                .tip = has_forces ? "Release everything that is forced" : "Nothing is forced",
                .width = room().x,
                .is_enabled = has_forces}))
      session_.act({"release", "all"});
  }

  [[nodiscard]] CellList cell_list() const {
    const std::string wanted = lower(trim(search_));
    if (wanted.empty() && area_ > 0) {
      const DeviceInfo::Area& area = session_->device.areas.at(area_ - 1);
      return {{}, area.first, area.count};
    }
    // A tag's help may mention an address, and a search for D1 must not match D10 there.
    const bool may_be_address = wanted.find_first_of("0123456789") != std::string::npos;
    CellList cell_list;
    for (const auto& point : session_->device.points) {
      const bool is_there = (lower(point.at) + '.').starts_with(wanted + '.');
      const std::string words = lower(may_be_address ? point.name : point.name + ' ' + point.help);
      if (!point.at.empty() && (is_there || words.find(wanted) != std::string::npos))
        cell_list.tags.push_back(point.name);
    }
    cell_list.count = static_cast<int>(cell_list.tags.size());
    return cell_list.tags.empty() && !wanted.empty()
               ? CellList{{}, std::string(trim(search_)), rows_after_address}
               : cell_list;
  }

  void draw_table() {
    // These only grow, so that they keep still while values change.
    for (const auto& [row, each] : cells_) {
      value_width_ =
          std::clamp((width_of(each.value.shown()) / px(100) * 100) + 12, value_width_, 130.0F);
      if (each.bits > 16 && !each.value.text) hex_width_ = 66;
    }
    std::vector<Table::Column> columns{{"Address", 66},
                                       {"Tag"},
                                       {"Value", value_width_},
                                       {"Hex", hex_width_},
                                       {"BCD", hex_width_},
                                       {"Bits", 144},
                                       {"Host", 68},
                                       {"", 80}};
    is_wide_ = room().x > px(900);
    if (is_wide_) {
      columns[1].width = 190;
      columns.push_back({"What it is"});
    }
    const Table table(is_wide_ ? "wide" : "narrow", columns);
    if (!table) return;
    if (std::exchange(is_new_listing_, false)) ImGui::SetScrollY(0);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(4), px(1)});
    const float row_height = ImGui::GetFrameHeight() + (2 * ImGui::GetStyle().CellPadding.y);
    ImGuiListClipper clipper;
    clipper.Begin(rows_, row_height);
    while (clipper.Step()) {
      for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
        ImGui::TableNextRow(0, row_height);
        if (const auto found = cells_.find(i); found != cells_.end()) draw_row(found->second);
      }
    }
    ImGui::PopStyleVar();
    constexpr int spare = 8;
    const int first = std::max(static_cast<int>(ImGui::GetScrollY() / row_height) - spare, 0);
    refresh(first, std::min(static_cast<int>(ImGui::GetWindowHeight() / row_height) + (2 * spare),
                            rows_ - first));
  }

  void refresh(int first, int count) {
    const bool is_due = session_.polls() != last_poll_ ||
                        (!cells_.contains(first) || !cells_.contains(first + count - 1));
    if (count <= 0 || is_fetching_ || !is_due) return;
    is_fetching_ = true;
    last_poll_ = session_.polls();
    std::vector<std::string> query;
    if (cell_list_.tags.empty())
      query.push_back(fmt::format("at={}&skip={}&count={}",
                                  percent_encoded(session_.qualified(cell_list_.first)), first,
                                  count));
    for (int i = first; !cell_list_.tags.empty() && i < first + count; ++i)
      query.push_back("at=" + percent_encoded(session_.qualified(
                                  cell_list_.tags.at(static_cast<std::size_t>(i)))));

    session_.try_fetch("/v1/memory?" + join(query, "&"),
                       [this, first, count, asked = cell_list_](const Result<std::string>& body) {
                         is_fetching_ = false;
                         if (asked != cell_list_) return;
                         const auto memory = body.and_then(decode<Memory>);
                         if (!memory) {
                           error_ = memory.error();
                           return;
                         }
                         if (std::ssize(memory->cells) < count)
                           rows_ = first + static_cast<int>(memory->cells.size());
                         take(first, memory->cells);
                       });
  }

  void take(int first, const std::vector<Cell>& cells) {
    if (marks_.size() > max_marks) marks_.clear();
    cells_.clear();
    ++fetches_;
    for (const Cell& cell : cells) {
      Marks& marks = marks_[session_.qualified(cell.name)];
      const bool was_in_view = marks.fetch != 0 && marks.fetch + 1 == fetches_;
      marks.fetch = fetches_;
      marks.read.see(cell.reads, was_in_view);
      marks.written.see(cell.writes, was_in_view);
      cells_[first++] = cell;
    }
  }

  void write(const Cell& cell, const std::string& point, std::string_view value) {
    session_.act({cell.is_forced ? "force" : "set", {session_.qualified(point), value}});
  }

  void write_bit(const Cell& cell, unsigned bit, const std::string& point, bool on) {
    if (!cell.is_of_bits) {
      write(cell, point, on ? "1" : "0");
      return;
    }
    const std::string target =
        fmt::format("/v1/memory?at={}&skip={}", percent_encoded(session_.qualified(cell.at)), bit);
    session_.fetch<Memory>(target, [this, cell, on](const Memory& memory) {
      for (const Cell& bit_cell : memory.cells) write(cell, bit_cell.at, on ? "1" : "0");
    });
  }

  void draw_row(const Cell& it) {
    const DeviceInfo::Point* tag = it.name == it.at ? session_->device.tag_at(it.at)
                                                    : find_named(session_->device.points, it.name);
    cell(it.at, ink::faint, Face::code);
    const bool has_unit = tag != nullptr && !tag->unit.empty() && it.name != it.at;
    cell(tag == nullptr ? "" : tag->name + (has_unit ? ", " + tag->unit : ""));
    if (tag != nullptr)
      tip(fmt::format("{} ({}{}{}): {}", tag->name, tag->type, tag->unit.empty() ? "" : ", ",
                      tag->unit, tag->help));

    ImGui::TableNextColumn();
    const bool is_signed =
        tag != nullptr && tag->type == "int16" && it.name == it.at && it.bits == 16;
    const std::string value =
        is_signed ? std::to_string(static_cast<std::int16_t>(it.raw)) : it.value.shown();
    if (const auto typed = value_field("value/" + it.name, value, room().x))
      write(it, it.name, *typed);
    tip(it.bits == 1 ? "Type 0 or 1, and press Enter"
                     : "Type a number, such as -250 or 0x1F, or an expression, and press Enter");

    const bool is_number = it.bits >= 16 && !it.value.text;
    const auto bcd = from_bcd(it.raw);
    cell(is_number ? hex(it.raw, it.bits / 4) : "", ink::text, Face::code);
    cell(is_number && bcd ? std::to_string(*bcd) : std::string(is_number ? "—" : ""), ink::faint,
         Face::code);
    ImGui::TableNextColumn();
    if (it.bits <= 16) draw_bits(it);
    draw_marks(it);
    draw_buttons(it);
    if (is_wide_) cell(tag == nullptr ? "" : tag->help, ink::faint);
  }

  void draw_bits(const Cell& it) {
    const WithFace face(Face::code);
    ImGui::PushID(it.name.c_str());
    for (unsigned bit = it.bits; bit-- > 0;) {
      const bool is_on = ((it.raw >> bit) & 1U) != 0;
      const std::string point = it.bits == 1 ? it.name : fmt::format("{}.{}", it.at, bit);
      const std::string_view word = is_on ? "● on" : "○ off";
      const std::string_view digit = is_on ? "1" : "0";
      label(it.bits == 1 ? word : digit, is_on ? ink::good : ink::steel);
      controls_file::record("bit/" + point, digit);
      if (ImGui::IsItemClicked()) write_bit(it, bit, point, !is_on);
      if (ImGui::IsItemHovered()) tip(point + ": click to switch it");
      if (bit > 0) ImGui::SameLine(0, bit % 4 == 0 ? px(5) : 0);
    }
    ImGui::PopID();
  }

  void draw_marks(const Cell& it) {
    const Marks& marks = marks_[session_.qualified(it.name)];
    const auto request_counts = [](char letter, std::uint64_t count) {
      if (count == 0) return std::string();
      return count > 99 ? fmt::format("{}99+ ", letter) : fmt::format("{}{} ", letter, count);
    };
    ImGui::TableNextColumn();
    const std::string name = "host/" + it.name;
    if (marks.written.is_fresh()) {
      ImGui::TableSetBgColor(ImGuiTableBgTarget_RowBg1, blend(ink::card, ink::warning, 0.22F));
      label("▶ write", ink::warning, name);
    } else if (marks.read.is_fresh()) {
      label("▶ read", ink::accent, name);
    } else {
      const WithFace face(Face::small);
      label(request_counts('R', it.reads) + request_counts('W', it.writes), ink::faint, name);
    }
    tip(fmt::format("Hosts have read it {} and written it {}", counted(it.reads, "time"),
                    counted(it.writes, "time")));
  }

  void draw_buttons(const Cell& it) {
    ImGui::TableNextColumn();
    const float height = ImGui::GetFrameHeight();
    const WithFace face(Face::small);
    if (button("force/" + it.name,
               {.text = it.is_forced ? "Forced" : "Force",
                .tip = it.is_forced
                           ? "It is held at this value. Type another value, or click to release it"
                           : "Hold it at its value, against the program, the machine and the host",
                .colour = it.is_forced ? ink::danger : ink::control,
                .width = px(54),
                .height = height})) {
      const std::string as_is =
          it.value.number || it.value.text ? it.value.shown() : std::to_string(it.raw);
      const std::string point =
          session_.qualified(it.value.number || it.value.text ? it.name : it.at);
      session_.act(it.is_forced ? Step("release", point) : Step("force", {point, as_is}));
    }
    ImGui::SameLine(0, px(2));
    if (button(
            "watch/" + it.name,
            {.text = "+", .tip = "Add it to the watch list", .width = px(24), .height = height})) {
      session_.watch(session_.qualified(it.name));
      session_.notify({it.name + " is on the watch list"});
    }
  }

  Session& session_;
  std::string device_;
  std::size_t area_ = 0;  ///< 0 for the tags, and then the device's areas
  std::string search_;

  CellList cell_list_;
  bool is_new_listing_ = false;
  bool is_wide_ = false;
  float value_width_ = 62;
  float hex_width_ = 36;
  int rows_ = 0;
  std::map<int, Cell> cells_;  ///< by row
  std::map<std::string, Marks> marks_;
  std::string error_;
  bool is_fetching_ = false;
  std::uint64_t last_poll_ = 0;
  std::uint64_t fetches_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_memory_panel(Session& session) {
  return std::make_unique<MemoryPanel>(session);
}

}  // namespace ttyplc::gui
