#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "base/wall_clock.hpp"

struct GLFWwindow;

namespace ttyplc::gui {

/// The one window, with Dear ImGui in it. It paints only when the picture has changed, which is
/// what keeps it cheap with software GL.
class Window {
 public:
  static constexpr int min_width = 1200;
  static constexpr int min_height = 660;

  struct Options {
    int width = 1280;
    int height = 720;
    std::optional<float> scale;  ///< the screen's by default
    bool fits_screen = true;     ///< by giving up some of that size and scale, if need be
  };

  /// Throws UserError if there is no display.
  explicit Window(const Options& options);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Ends a wait. Any thread may call it.
  static void wake();
  /// Until then, or until there is input or a picture that has not settled.
  void wait_until(WallTime time);
  void frame(const std::function<void()>& draw);
  [[nodiscard]] bool is_settled() const { return frames_owed_ == 0; }
  [[nodiscard]] bool should_close() const;

  void set_title(const std::string& title);
  /// The function key that went down in this frame: 5 for F5, or 0.
  [[nodiscard]] int function_key() const { return function_key_; }
  /// The last frame.
  [[nodiscard]] std::string to_png() const;

 private:
  struct Keystroke {
    int key = 0, scancode = 0, action = 0, modifiers = 0;
    unsigned character = 0;
  };

  static Window& stirred(GLFWwindow* handle);
  void listen();
  void feed_keys();
  void follow_scale();
  void paint() const;

  GLFWwindow* handle_ = nullptr;
  std::optional<float> given_scale_;
  bool fits_screen_;
  float scale_ = 0;
  std::string title_;
  std::deque<Keystroke> keystrokes_;
  int function_key_ = 0;
  int frames_owed_ = 0;
  std::size_t painted_ = 0;  ///< a hash of what is on the screen
  WallTime last_frame_;
};

}  // namespace ttyplc::gui
