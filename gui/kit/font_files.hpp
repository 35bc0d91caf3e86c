#pragma once

#include <optional>
#include <string>

namespace ttyplc::gui {

struct FontFile {
  std::string bytes;
  int index = 0;          ///< of the font, in a file that holds several
  float digit_width = 0;  ///< as a fraction of the font's height
};

struct FontFiles {
  FontFile proportional;
  FontFile monospace;
};

/// Asks fontconfig for the best installed fonts that Dear ImGui can read. The order is VL Gothic,
/// any other font with Japanese, DejaVu, and then any other font.
std::optional<FontFiles> find_font_files();

}  // namespace ttyplc::gui
