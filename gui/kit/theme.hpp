#pragma once

#include <imgui.h>

namespace ttyplc::gui {

/// No state is shown by colour alone: there is always a word or a shape too.
namespace ink {
inline constexpr ImU32 none = 0;
inline constexpr ImU32 window = IM_COL32(25, 30, 40, 255);
inline constexpr ImU32 card = IM_COL32(35, 42, 55, 255);
inline constexpr ImU32 well = IM_COL32(13, 17, 23, 255);
inline constexpr ImU32 control = IM_COL32(45, 54, 69, 255);
inline constexpr ImU32 line = IM_COL32(62, 73, 91, 255);
inline constexpr ImU32 steel = IM_COL32(124, 139, 160, 255);
inline constexpr ImU32 faint = IM_COL32(150, 162, 180, 255);
inline constexpr ImU32 text = IM_COL32(228, 233, 241, 255);
inline constexpr ImU32 accent = IM_COL32(96, 176, 255, 255);
inline constexpr ImU32 primary = IM_COL32(33, 102, 180, 255);
inline constexpr ImU32 good = IM_COL32(92, 214, 142, 255);
inline constexpr ImU32 warning = IM_COL32(250, 196, 84, 255);
inline constexpr ImU32 bad = IM_COL32(255, 122, 112, 255);
inline constexpr ImU32 danger = IM_COL32(172, 44, 40, 255);
inline constexpr ImU32 fault = IM_COL32(214, 156, 255, 255);
}  // namespace ink

/// `share` of the way from one colour to the other.
ImU32 blend(ImU32 from, ImU32 to, float share);

void apply_theme(float scale);
/// Converts a length at scale 1 to this screen's pixels.
float px(float length);

}  // namespace ttyplc::gui
