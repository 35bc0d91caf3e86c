#pragma once

#include <deque>

struct GLFWwindow;

namespace ttyplc::gui {

/// Passes GLFW's key events to Dear ImGui, so that none is lost between two frames.
class Keyboard {
 public:
  struct Event {
    int key = 0, scancode = 0, action = 0, modifiers = 0;
    unsigned character = 0;  ///< not 0 for typed text, and then the other members are not used
  };

  void add(GLFWwindow* window, const Event& event);
  void begin_frame(GLFWwindow* window);
  /// Whether some events have been left for the next frame.
  [[nodiscard]] bool has_waiting_input() const;

 private:
  std::deque<Event> waiting_;
};

bool is_escape_pressed();
/// 5 means F5.
bool is_function_key_pressed(int number);

}  // namespace ttyplc::gui
