#include "gui/kit/fonts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <imgui_impl_opengl3.h>

#include "base/format.hpp"
#include "base/utf8.hpp"
#include "gui/kit/font_files.hpp"

namespace ttyplc::gui {
namespace {

struct FaceStyle {
  FontFile FontFiles::* file;
  float size;
  float max_digit_width;  ///< about VL Gothic's. A wider font is drawn smaller, to fit the columns
  float fallback_size;    ///< Dear ImGui's own font is sharp only at multiples of 13 pixels
};

// In the order of Face.
constexpr std::array<FaceStyle, 4> face_styles{{{&FontFiles::proportional, 18, 0.5F, 13},
                                                {&FontFiles::proportional, 15, 0.5F, 13},
                                                {&FontFiles::proportional, 26, 0.5F, 26},
                                                {&FontFiles::monospace, 18, 0.4F, 13}}};

std::optional<FontFiles> find_font_files_or_warn() {
  std::optional<FontFiles> files = find_font_files();
  if (!files) {
    fmt::print(stderr,
               "ttyplc: warning: no TrueType or OpenType font is installed, so the inspector shows "
               "symbols and Japanese as \"?\". Install the package fonts-vlgothic\n");
  }
  return files;
}

void add_faces(float scale, const ImWchar* glyph_ranges) {
  static std::optional<FontFiles> files = find_font_files_or_warn();
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  for (const FaceStyle& style : face_styles) {
    ImFontConfig config;
    if (!files) {
      config.SizePixels = std::round(style.fallback_size * scale);
      config.OversampleH = 1;
      config.PixelSnapH = true;
      atlas.AddFontDefault(&config);
      continue;
    }
    FontFile& file = (*files).*style.file;
    const float size =
        style.size * style.max_digit_width / std::max(file.digit_width, style.max_digit_width);
    config.OversampleH = 2;
    config.RasterizerMultiply = 1.25F;
    config.FontNo = static_cast<decltype(config.FontNo)>(file.index);
    config.FontDataOwnedByAtlas = false;
    atlas.AddFontFromMemoryTTF(file.bytes.data(), static_cast<int>(file.bytes.size()),
                               std::round(size * scale), &config, glyph_ranges);
  }
}

ImFont* font_of(Face face) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(face)]; }

}  // namespace

#if IMGUI_VERSION_NUM >= 19200

void load_fonts(float scale, float density) { add_faces(scale / density, nullptr); }
void need_glyphs(std::string_view /*text*/) {}
bool lacks_glyphs() { return false; }

WithFace::WithFace(Face face) { ImGui::PushFont(font_of(face), font_of(face)->LegacySize); }

#else

namespace {

struct Glyphs {
  Glyphs() {
    for (ImWchar letter = ' '; letter <= '~'; ++letter) wanted.AddChar(letter);
    wanted.AddText("—−·°±×▲▼▶●○■✓→");
  }

  ImFontGlyphRangesBuilder wanted;
  ImVector<ImWchar> loaded;
  bool are_some_missing = true;
};

Glyphs& glyphs() {
  static Glyphs all;
  return all;
}

}  // namespace

void load_fonts(float scale, float density) {
  glyphs().loaded.clear();
  glyphs().wanted.BuildRanges(&glyphs().loaded);
  glyphs().are_some_missing = false;
  add_faces(scale, glyphs().loaded.Data);
  ImGui::GetIO().FontGlobalScale = 1 / density;
  // Before the first frame there is no texture yet, and that frame makes one.
  if (ImGui::GetFrameCount() > 0) {
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
  }
}

void need_glyphs(std::string_view text) {
  while (!text.empty()) {
    const char32_t letter = take_character(text).code.value_or(U'\uFFFD');
    if (letter < 0x80 || letter > IM_UNICODE_CODEPOINT_MAX || glyphs().wanted.GetBit(letter))
      continue;
    glyphs().wanted.SetBit(letter);
    glyphs().are_some_missing = true;
  }
}

bool lacks_glyphs() { return glyphs().are_some_missing; }

WithFace::WithFace(Face face) { ImGui::PushFont(font_of(face)); }

#endif

}  // namespace ttyplc::gui
