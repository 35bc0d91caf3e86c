#include "gui/kit/font_files.hpp"

#include <memory>
#include <span>

#include <fontconfig/fontconfig.h>
#include <stb_truetype.h>

#include "base/files.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t max_font_mib = 128;

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

const FcChar8* unsigned_text(const char* text) { return reinterpret_cast<const FcChar8*>(text); }

/// None if stb_truetype cannot read the font, such as a bitmap font. Dear ImGui would abort on it.
std::optional<float> measure_digit(const FontFile& file) {
  const unsigned char* bytes = unsigned_text(file.bytes.c_str());
  const int offset = file.bytes.empty() ? -1 : stbtt_GetFontOffsetForIndex(bytes, file.index);
  stbtt_fontinfo font{};
  if (offset < 0 || stbtt_InitFont(&font, bytes, offset) == 0 ||
      stbtt_FindGlyphIndex(&font, 'A') == 0)
    return std::nullopt;
  int advance = 0;
  stbtt_GetCodepointHMetrics(&font, '0', &advance, nullptr);
  return static_cast<float>(advance) * stbtt_ScaleForPixelHeight(&font, 1);
}

std::optional<FontFile> read_font(const FcPattern* font) {
  FcChar8* path = nullptr;
  int index = 0;
  if (FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch) return std::nullopt;
  FcPatternGetInteger(font, FC_INDEX, 0, &index);
  // The upper half of the index chooses a variation of the font, which stb_truetype cannot do.
  FontFile file{read_file(reinterpret_cast<const char*>(path), max_font_mib).value_or(""),
                index & 0xFFFF};
  const std::optional<float> digit_width = measure_digit(file);
  if (!digit_width) return std::nullopt;
  file.digit_width = *digit_width;
  return file;
}

/// fontconfig ranks the first family above the language, and the "weak" families below it.
std::optional<FontFile> find_font(FcConfig* config, const char* first_family,
                                  std::initializer_list<const char*> weak_families) {
  const Owned<FcPattern> wanted(FcPatternCreate(), FcPatternDestroy);
  FcPatternAddString(wanted.get(), FC_FAMILY, unsigned_text(first_family));
  FcPatternAddString(wanted.get(), FC_LANG, unsigned_text("ja"));
  for (const char* family : weak_families)
    FcPatternAddWeak(wanted.get(), FC_FAMILY, {FcTypeString, {.s = unsigned_text(family)}}, FcTrue);
  FcConfigSubstitute(config, wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());

  FcResult result{};
  const Owned<FcFontSet> fonts(FcFontSort(config, wanted.get(), FcFalse, nullptr, &result),
                               FcFontSetDestroy);
  if (!fonts) return std::nullopt;
  for (const FcPattern* font : std::span(fonts->fonts, static_cast<std::size_t>(fonts->nfont))) {
    if (auto file = read_font(font)) return file;
  }
  return std::nullopt;
}

}  // namespace

std::optional<FontFiles> find_font_files() {
  const Owned<FcConfig> config(FcInitLoadConfigAndFonts(), FcConfigDestroy);
  if (!config) return std::nullopt;
  auto proportional = find_font(config.get(), "VL PGothic", {"DejaVu Sans", "sans-serif"});
  auto monospace = find_font(config.get(), "VL Gothic", {"DejaVu Sans Mono", "monospace"});
  if (!proportional || !monospace) return std::nullopt;
  return FontFiles{std::move(*proportional), std::move(*monospace)};
}

}  // namespace ttyplc::gui
