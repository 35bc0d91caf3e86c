#include "gui/kit/window.hpp"

#include <algorithm>
#include <cstdlib>
#include <thread>

#include <GLFW/glfw3.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>
#include <stb_image_write.h>

#include "base/user_error.hpp"
#include "gui/kit/fonts.hpp"
#include "gui/kit/theme.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;

// After an input, Dear ImGui needs this many frames to finish its layout.
constexpr int frames_to_settle = 3;
constexpr auto min_frame_time = 16ms;

std::string glfw_error() {
  const char* description = nullptr;
  glfwGetError(&description);
  return description == nullptr ? "no reason is given" : description;
}

ImVec2 screen_size() {
  int width = INT16_MAX;
  int height = INT16_MAX;
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width, &height);
  return {static_cast<float>(width), static_cast<float>(height)};
}

template <class T>
std::size_t hash_of(const ImVector<T>& items) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(items.Data), static_cast<std::size_t>(items.size_in_bytes())});
}

std::size_t hash_of(const ImDrawData& picture) {
  std::size_t hash = 1;
  for (int i = 0; i < picture.CmdListsCount; ++i)
    hash = (hash * 31) + hash_of(picture.CmdLists[i]->VtxBuffer);
  return hash;
}

}  // namespace

Window::Window(const Options& options)
    : given_scale_(options.scale),
      fits_screen_(options.fits_screen),
      frames_to_draw_(frames_to_settle) {
  // Software GL would otherwise take every core for each frame, and hold up the host under test.
  ::setenv("LP_NUM_THREADS", "0", 0);
  if (glfwInit() == GLFW_FALSE) {
    throw UserError(
        "there is no display for the inspector ({}). Use `ssh -X`, or `xvfb-run` for a screenshot. "
        "`ttyplc run` and `ttyplc ctl` need none",
        glfw_error());
  }
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "ttyplc");
  handle_ = glfwCreateWindow(options.width, options.height, "ttyplc", nullptr, nullptr);
  if (handle_ == nullptr) {
    throw UserError(
        "the display has no OpenGL 3 ({}). Install the package libgl1-mesa-dri, which does it in "
        "software",
        glfw_error());
  }
  glfwMakeContextCurrent(handle_);
  // Waiting for the screen can block for as long as the window is hidden.
  glfwSwapInterval(0);

  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;
  ImGui_ImplGlfw_InitForOpenGL(handle_, false);
  ImGui_ImplOpenGL3_Init("#version 130");
  set_callbacks();
  follow_scale();
  const ImVec2 screen = fits_screen_ ? screen_size() : ImVec2{FLT_MAX, FLT_MAX};
  const auto side = [](int wanted, int minimum, float room) {
    return static_cast<int>(
        std::clamp(room, px(static_cast<float>(minimum)), px(static_cast<float>(wanted))));
  };
  glfwSetWindowSize(handle_, side(options.width, min_width, screen.x),
                    side(options.height, min_height, screen.y));
  glfwShowWindow(handle_);
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

/// Every callback finds its window through this, so that every input is followed by some frames.
Window& Window::note_input(GLFWwindow* handle) {
  auto& window = *static_cast<Window*>(glfwGetWindowUserPointer(handle));
  window.frames_to_draw_ = frames_to_settle;
  return window;
}

void Window::set_callbacks() {
  glfwSetWindowUserPointer(handle_, this);
  glfwSetKeyCallback(handle_,
                     [](GLFWwindow* handle, int key, int scancode, int action, int modifiers) {
                       note_input(handle).keyboard_.add(handle, {key, scancode, action, modifiers});
                     });
  glfwSetCharCallback(handle_, [](GLFWwindow* handle, unsigned character) {
    note_input(handle).keyboard_.add(handle, {.character = character});
  });
  glfwSetMouseButtonCallback(
      handle_, [](GLFWwindow* handle, int button, int action, int modifiers) {
        ImGui_ImplGlfw_MouseButtonCallback(note_input(handle).handle_, button, action, modifiers);
      });
  glfwSetScrollCallback(handle_, [](GLFWwindow* handle, double x, double y) {
    ImGui_ImplGlfw_ScrollCallback(note_input(handle).handle_, x, y);
  });
  glfwSetCursorEnterCallback(handle_, [](GLFWwindow* handle, int is_inside) {
    ImGui_ImplGlfw_CursorEnterCallback(note_input(handle).handle_, is_inside);
  });
  glfwSetWindowFocusCallback(handle_, [](GLFWwindow* handle, int has_focus) {
    ImGui_ImplGlfw_WindowFocusCallback(note_input(handle).handle_, has_focus);
  });
  glfwSetCursorPosCallback(
      handle_, [](GLFWwindow* handle, [[maybe_unused]] double x, [[maybe_unused]] double y) {
        note_input(handle);
#if IMGUI_VERSION_NUM >= 18700  // 1.86 reads the position by itself
        ImGui_ImplGlfw_CursorPosCallback(handle, x, y);
#endif
      });
  glfwSetWindowRefreshCallback(handle_,
                               [](GLFWwindow* handle) { note_input(handle).painted_ = 0; });
}

void Window::follow_scale() {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  scale = given_scale_.value_or(scale);
  if (std::exchange(scale_, scale) == scale && !lacks_glyphs()) return;

  // X11 measures a window in pixels. Wayland measures it in points, which may be several pixels.
  int points = 0;
  int pixels = 0;
  glfwGetWindowSize(handle_, &points, nullptr);
  glfwGetFramebufferSize(handle_, &pixels, nullptr);
  const float density =
      points > 0 && pixels > 0 ? static_cast<float>(pixels) / static_cast<float>(points) : 1;
  if (const ImVec2 screen = screen_size(); fits_screen_)
    scale = std::min(
        scale, density * std::max(std::min(screen.x / min_width, screen.y / min_height), 1.0F));
  apply_theme(scale / density);
  glfwSetWindowSizeLimits(handle_, static_cast<int>(px(min_width)),
                          static_cast<int>(px(min_height)), GLFW_DONT_CARE, GLFW_DONT_CARE);

  load_fonts(scale, density);
  painted_ = 0;
}

void Window::wake() { glfwPostEmptyEvent(); }

void Window::wait_until(WallTime time) {
  const WallTime now = WallClock::now();
  if (is_settled() && time > now)
    glfwWaitEventsTimeout(std::chrono::duration<double>(time - now).count());
  if (!is_settled()) std::this_thread::sleep_until(last_frame_ + min_frame_time);
  glfwPollEvents();
}

void Window::frame(const std::function<void()>& draw) {
  last_frame_ = WallClock::now();
  frames_to_draw_ = std::max(frames_to_draw_ - 1, 0);
  follow_scale();
  keyboard_.begin_frame(handle_);
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
  draw();
  ImGui::Render();
  if (keyboard_.has_waiting_input()) frames_to_draw_ = frames_to_settle;
  if (lacks_glyphs()) {
    frames_to_draw_ = frames_to_settle;
    return;
  }
  const std::size_t hash = hash_of(*ImGui::GetDrawData());
  if (std::exchange(painted_, hash) == hash) return;
  paint();
  glfwSwapBuffers(handle_);
}

void Window::paint() const {
  int width = 0;
  int height = 0;
  glfwGetFramebufferSize(handle_, &width, &height);
  glViewport(0, 0, width, height);
  const ImVec4 background = ImGui::ColorConvertU32ToFloat4(ink::window);
  glClearColor(background.x, background.y, background.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

bool Window::should_close() const { return glfwWindowShouldClose(handle_) == GLFW_TRUE; }

void Window::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(handle_, title.c_str());
}

std::string Window::to_png() const {
  constexpr int channels = 3;
  int width = 0;
  int height = 0;
  glfwGetFramebufferSize(handle_, &width, &height);
  std::string pixels(static_cast<std::size_t>(width) * static_cast<std::size_t>(height) * channels,
                     '\0');
  paint();
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels.data());

  std::string png;
  const auto append = [](void* to, void* bytes, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes),
                                          static_cast<std::size_t>(size));
  };
  stbi_flip_vertically_on_write(1);
  stbi_write_png_to_func(append, &png, width, height, channels, pixels.data(), width * channels);
  return png;
}

}  // namespace ttyplc::gui
