#pragma once

#include <cstdint>
#include <string_view>

#include <imgui.h>

namespace ttyplc::gui {

enum class Face : std::uint8_t { body, small, large, code };

/// Call between frames. `density` is the number of pixels in one unit of the window's size.
///
/// Only the characters that have been asked for are loaded, because all of Japanese in four faces
/// would not fit in a texture on a dense screen. From 1.92, Dear ImGui does this by itself.
void load_fonts(float scale, float density);
/// Call for any text that is to be drawn.
void need_glyphs(std::string_view text);
/// Whether load_fonts() has to be called again.
bool lacks_glyphs();

/// Text is drawn in this face for as long as the object lives.
class WithFace {
 public:
  explicit WithFace(Face face);
  WithFace(const WithFace&) = delete;
  WithFace& operator=(const WithFace&) = delete;
  ~WithFace() { ImGui::PopFont(); }
};

}  // namespace ttyplc::gui
