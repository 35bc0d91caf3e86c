#include "gui/kit/keyboard.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_internal.h>

namespace ttyplc::gui {
namespace {

/// From 1.87, Dear ImGui queues events by itself. Its back end then asks GLFW whether Ctrl is down,
/// so it must get each event at once.
constexpr bool imgui_has_queue = IMGUI_VERSION_NUM >= 18700;

void pass_on(GLFWwindow* window, const Keyboard::Event& event) {
  if (event.character != 0) {
    ImGui_ImplGlfw_CharCallback(window, event.character);
  } else {
    ImGui_ImplGlfw_KeyCallback(window, event.key, event.scancode, event.action, event.modifiers);
  }
}

bool is_command(const Keyboard::Event& event) {
  return event.action == GLFW_PRESS &&
         (event.key >= GLFW_KEY_ESCAPE || (event.modifiers & GLFW_MOD_CONTROL) != 0);
}

bool is_ctrl_shortcut(const Keyboard::Event& event) {
  return event.action != GLFW_RELEASE && (event.modifiers & GLFW_MOD_CONTROL) != 0 &&
         event.key < GLFW_KEY_LEFT_SHIFT;
}

}  // namespace

void Keyboard::add(GLFWwindow* window, const Event& event) {
  if (!imgui_has_queue) {
    waiting_.push_back(event);
  } else if (is_ctrl_shortcut(event)) {
    // If "A down" and "Ctrl up" reach Dear ImGui in one frame, it misses Ctrl+A. It starts a new
    // frame when one key changes twice, so releasing A at once keeps the two apart.
    pass_on(window, {event.key, event.scancode, GLFW_PRESS, event.modifiers});
    pass_on(window, {event.key, event.scancode, GLFW_RELEASE, event.modifiers});
  } else {
    pass_on(window, event);
  }
}

/// Dear ImGui 1.86 looks at the keys once a frame, and would miss a key that went down and up
/// between two frames. So a command, such as Enter or Ctrl+A, gets a frame of its own.
void Keyboard::begin_frame(GLFWwindow* window) {
  for (bool is_first = true; !waiting_.empty(); is_first = false) {
    const Event event = waiting_.front();
    if (is_command(event) && !is_first) return;
    pass_on(window, event);
    waiting_.pop_front();
    if (is_command(event)) return;
  }
}

#if IMGUI_VERSION_NUM >= 18700

bool Keyboard::has_waiting_input() const {
  return !ImGui::GetCurrentContext()->InputEventsQueue.empty();
}

bool is_escape_pressed() { return ImGui::IsKeyPressed(ImGuiKey_Escape); }

bool is_function_key_pressed(int number) {
  return ImGui::IsKeyPressed(static_cast<ImGuiKey>(ImGuiKey_F1 + number - 1), false);
}

#else

bool Keyboard::has_waiting_input() const { return !waiting_.empty(); }

bool is_escape_pressed() { return ImGui::IsKeyPressed(GLFW_KEY_ESCAPE); }

bool is_function_key_pressed(int number) {
  return ImGui::IsKeyPressed(GLFW_KEY_F1 + number - 1, false);
}

#endif

}  // namespace ttyplc::gui
