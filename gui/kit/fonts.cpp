#include "gui/kit/fonts.hpp"

#include <array>
#include <cmath>

#include <imgui_internal.h>

#include "base/user_error.hpp"

namespace ttyplc::gui {
namespace {

struct Cut {
  const char* file;
  float size;
};

// In the order of Face.
constexpr std::array<Cut, 4> cuts{{{TTYPLC_FONTS "/VL-PGothic-Regular.ttf", 18},
                                   {TTYPLC_FONTS "/VL-PGothic-Regular.ttf", 15},
                                   {TTYPLC_FONTS "/VL-PGothic-Regular.ttf", 26},
                                   {TTYPLC_FONTS "/VL-Gothic-Regular.ttf", 18}}};

struct Glyphs {
  Glyphs() {
    for (ImWchar letter = ' '; letter <= '~'; ++letter) wanted.AddChar(letter);
    wanted.AddText("—−·°±×▲▼▶●○■✓→");
  }

  ImFontGlyphRangesBuilder wanted;
  ImVector<ImWchar> loaded;
  bool is_short = true;
};

Glyphs& glyphs() {
  static Glyphs all;
  return all;
}

}  // namespace

void load_fonts(float scale) {
  glyphs().loaded.clear();
  glyphs().wanted.BuildRanges(&glyphs().loaded);
  glyphs().is_short = false;
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  ImFontConfig config;
  config.OversampleH = 2;
  config.RasterizerMultiply = 1.25F;
  for (const auto& [file, size] : cuts) {
    if (::access(file, R_OK) != 0)
      throw UserError("the font {} is missing. Install the package fonts-vlgothic", file);
    atlas.AddFontFromFileTTF(file, std::round(size * scale), &config, glyphs().loaded.Data);
  }
}

void need_glyphs(std::string_view text) {
  while (!text.empty()) {
    unsigned letter = static_cast<unsigned char>(text.front());
    const int size = letter < 0x80 ? 1 : ImTextCharFromUtf8(&letter, text.begin(), text.end());
    text.remove_prefix(std::clamp<std::size_t>(static_cast<std::size_t>(size), 1, text.size()));
    if (letter < 0x80 || letter > IM_UNICODE_CODEPOINT_MAX || glyphs().wanted.GetBit(letter))
      continue;
    glyphs().wanted.SetBit(letter);
    glyphs().is_short = true;
  }
}

bool lacks_glyphs() { return glyphs().is_short; }

ImFont* font(Face face) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(face)]; }

}  // namespace ttyplc::gui
