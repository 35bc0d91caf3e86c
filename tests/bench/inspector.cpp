#include "inspector.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

namespace bench {
namespace {

using namespace std::chrono_literals;

std::string own_file(std::string_view name) {
  return std::filesystem::temp_directory_path() / fmt::format("ttyplc-bench-{}-{}", getpid(), name);
}

/// The file's text, once it has these words in it.
std::string once_it_has(const std::string& path, std::string_view words) {
  for (const auto deadline = Clock::now() + 20s; Clock::now() < deadline;
       std::this_thread::sleep_for(10ms)) {
    std::string text;
    std::getline(std::ifstream(path), text, '\0');
    if (text.find(words) != std::string::npos) return text;
  }
  throw std::runtime_error("the inspector did not open");
}

}  // namespace

Inspector::Inspector(const Server& server, const std::string& size, const std::string& panel)
    : display_file_(own_file("display")),
      controls_file_(own_file("controls")),
      display_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", size + "x24"},
               display_file_) {
  const std::string display = fmt::format(":{}", std::stoi(once_it_has(display_file_, "\n")));
  setenv("DISPLAY", display.c_str(), 1);
  window_ = std::make_unique<Process>(
      std::vector<std::string>{"ttyplc", "gui", "--control", server.control(), "--size", size,
                               "--panel", panel, "--controls", controls_file_});
  once_it_has(controls_file_, "press/Start");
}

Inspector::~Inspector() {
  window_.reset();
  unlink(display_file_.c_str());
  unlink(controls_file_.c_str());
}

long Inspector::rows_kept() const {
  const std::string controls = once_it_has(controls_file_, "traffic/count");
  return std::stol(controls.substr(controls.find(" of ", controls.find("traffic/count")) + 4));
}

}  // namespace bench
