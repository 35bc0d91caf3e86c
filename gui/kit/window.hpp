#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/wall_clock.hpp"
#include "gui/kit/keyboard.hpp"

struct GLFWwindow;

namespace ttyplc::gui {

/// The inspector's only window. It paints only when the picture has changed, because painting is
/// slow with software GL.
class Window {
 public:
  static constexpr int min_width = 1200;
  static constexpr int min_height = 660;

  struct Options {
    int width = 1280;
    int height = 720;
    std::optional<float> scale;  ///< the screen's by default
    bool fits_screen = true;     ///< reduce the size and the scale if the screen is too small
  };

  /// Throws UserError if there is no display.
  explicit Window(const Options& options);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Ends a wait. Any thread may call it.
  static void wake();
  /// Returns early if there is input, or if the layout needs more frames.
  void wait_until(WallTime time);
  void frame(const std::function<void()>& draw);
  [[nodiscard]] bool is_settled() const { return frames_to_draw_ == 0; }
  [[nodiscard]] bool should_close() const;

  void set_title(const std::string& title);
  /// The last frame.
  [[nodiscard]] std::string to_png() const;

 private:
  static Window& note_input(GLFWwindow* handle);
  void set_callbacks();
  void follow_scale();
  void paint() const;

  GLFWwindow* handle_ = nullptr;
  std::optional<float> given_scale_;
  bool fits_screen_;
  float scale_ = 0;
  std::string title_;
  Keyboard keyboard_;
  int frames_to_draw_ = 0;
  std::size_t painted_ = 0;  ///< a hash of what is on the screen
  WallTime last_frame_;
};

}  // namespace ttyplc::gui
