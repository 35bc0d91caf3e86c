#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gui/kit/fonts.hpp"
#include "gui/kit/theme.hpp"

// The inspector's controls. Their text is shown as it is: it is never a format string, and "##"
// means nothing in it. A control's `name` is its ID, and its key in the `--controls` file.
namespace ttyplc::gui {

inline ImVec2 room() { return ImGui::GetContentRegionAvail(); }
float width_of(std::string_view text);
/// The width of each control, if `count` of them fill a row.
float share_of_row(std::size_t count);
/// Continues in the same row, `width` from its right edge.
void continue_at_right(float width);

// Text. If it has a name, it is recorded in the `--controls` file.
void label(std::string_view text, ImU32 colour = ink::text, std::string_view name = "");
/// For the start of a row of controls.
void caption(std::string_view text, ImU32 colour = ink::faint);
/// Begins a group, with a small caption over what follows. End it with ImGui::EndGroup().
void begin_captioned(std::string_view text, float width);
void heading(std::string_view text);
void paragraph(std::string_view text, ImU32 colour = ink::text, std::string_view name = "");
/// One line. If it is too long it ends in "…", and the whole is its tooltip.
void fitted(std::string_view text, ImU32 colour = ink::text, float width = 0);
/// A strip across the row, for what must not be missed.
void banner(std::string_view name, std::string_view text, ImU32 colour);
/// A tooltip for the item that has just been drawn.
void tip(std::string_view text);

struct Button {
  std::string_view text;
  std::string_view tip;
  ImU32 colour = ink::control;
  float width = 0;
  float height = 0;
  bool is_enabled = true;
  bool is_left_aligned = false;
  bool wraps = false;               ///< and grows as high as its text needs
  bool needs_confirmation = false;  ///< it then takes two presses
};

bool button(std::string_view name, const Button& look);
/// A row of a list or a table, over which the caller draws the text.
bool row(std::string_view name, bool is_selected, std::string_view text = "");

/// Each returns the index of the option that has just been chosen.
std::optional<std::size_t> drop_down(std::string_view name, std::string_view shown,
                                     const std::vector<std::string>& options, float width);
std::optional<std::size_t> switch_between(std::string_view name, std::string_view current,
                                          const std::vector<std::string>& options,
                                          std::string_view tip_text);
std::optional<std::size_t> tabs(std::string_view current, const std::vector<std::string>& options);

/// True on Enter.
bool text_field(std::string_view name, std::string& text, const std::string& hint, float width);
/// Shows a value that the caller owns. Returns the new text when the user finishes editing.
std::optional<std::string> value_field(std::string_view name, const std::string& value,
                                       float width);

/// A disc when lit and a ring when not, with its name beside it.
void lamp(std::string_view name, bool is_lit, ImU32 colour);

/// A rounded area with a padding of its own. A size of 0 takes what is left.
class Card {
 public:
  Card(const char* name, ImVec2 size, ImU32 colour, bool scrolls = false);
  /// Only outlined: filling so large an area would double the time that software GL takes to paint.
  Card(const char* name, ImVec2 size);
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;
  ~Card() { ImGui::EndChild(); }
};

/// A table that scrolls under a fixed header row.
class Table {
 public:
  struct Column {
    const char* heading;
    float width = 0;  ///< 0 shares what is left
  };

  Table(const char* name, const std::vector<Column>& columns, ImVec2 size = {});
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table();

  explicit operator bool() const { return is_shown_; }

 private:
  bool is_shown_;
};

/// The next cell of a table, with one line in it.
void cell(std::string_view text, ImU32 colour = ink::text, Face face = Face::body);

/// "4:07", or "1:04:07".
std::string clock_text(double seconds);

}  // namespace ttyplc::gui
