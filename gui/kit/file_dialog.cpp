#include "gui/kit/file_dialog.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/files.hpp"
#include "base/utf8.hpp"
#include "gui/kit/keyboard.hpp"
#include "gui/kit/widgets.hpp"

namespace ttyplc::gui {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_entries = 2000;

fs::path path_of(const std::string& folder, const std::string& name) {
  const char* home = std::getenv("HOME");
  return name.starts_with("~/") && home != nullptr ? fs::path(home) / name.substr(2)
                                                   : fs::path(folder) / name;
}

}  // namespace

void FileDialog::open(std::string title, Use use) {
  show(std::move(title), "", std::move(use), false);
}

void FileDialog::save(std::string title, std::string name, std::string contents) {
  const auto write = [contents = std::move(contents)](const std::string& path) {
    return replace_file(path, contents);
  };
  show(std::move(title), std::move(name), write, true);
}

void FileDialog::show(std::string title, std::string name, Use use, bool saves) {
  title_ = std::move(title);
  name_ = std::move(name);
  use_ = std::move(use);
  saves_ = saves;
  is_new_ = true;
  enter(folder_.empty() ? "." : folder_);
}

void FileDialog::enter(const std::string& folder) {
  std::error_code error;
  folder_ = fs::weakly_canonical(fs::absolute(folder, error), error);
  error_ = path_to_replace_ = "";
  entries_.clear();
  for (fs::directory_iterator entry(folder_, error), end;
       entry != end && entries_.size() < max_entries; entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with('.')) entries_.push_back(name + (entry->is_directory(error) ? "/" : ""));
  }
  std::ranges::sort(entries_, {},
                    [](const std::string& name) { return std::pair(!name.ends_with('/'), name); });
  entries_.insert(entries_.begin(), "../");
}

void FileDialog::draw_folder() {
  fitted(folder_, ink::faint);
  const Card list("entries", {0, px(240)}, ink::well, true);
  std::string chosen;
  for (const std::string& entry : entries_) {
    if (row("file/entry/" + entry, entry == name_)) chosen = entry;
    fitted(entry, entry.ends_with('/') ? ink::accent : ink::text);
  }
  if (chosen.ends_with('/')) {
    enter(path_of(folder_, chosen));
  } else if (!chosen.empty()) {
    name_ = chosen;
  }
}

bool FileDialog::accept() {
  const std::string path = path_of(folder_, name_);
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    enter(path);
    name_.clear();
    return false;
  }
  if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    error_ = "That is not a plain file.";
    return false;
  }
  if (saves_ && fs::exists(path, ignored) && std::exchange(path_to_replace_, path) != path) {
    error_ = "There is a file of that name already.";
    return false;
  }
  const auto done = use_(path);
  error_ = done ? "" : done.error();
  return done.has_value();
}

std::string FileDialog::draw() {
  const bool is_new = std::exchange(is_new_, false);
  if (is_new) ImGui::OpenPopup("file");
  if (!ImGui::IsPopupOpen("file")) return "";
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({px(620), 0});
  if (!ImGui::BeginPopupModal("file", nullptr,
                              ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove))
    return "";

  heading(title_);
  draw_folder();
  if (is_new) ImGui::SetKeyboardFocusHere();
  bool is_accepted = text_field("file/name", name_, "a file's name, or a path", room().x);
  if (!error_.empty())
    paragraph(fmt::format("▲ {}", utf8_prefix(error_, 1000)), ink::warning, "file/trouble");
  const bool replaces = path_to_replace_ == path_of(folder_, name_).string();
  const std::string_view verb = saves_ ? "Save" : "Open";
  is_accepted |= button("file/accept", {.text = replaces ? "Replace it" : verb,
                                        .colour = replaces ? ink::danger : ink::primary,
                                        .width = px(110)});
  ImGui::SameLine();
  const bool is_cancelled = button("file/cancel", {.text = "Cancel"}) || is_escape_pressed();
  const bool is_done = is_accepted && accept();
  if (is_done || is_cancelled) {
    use_ = nullptr;
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
  return is_done && saves_ ? path_of(folder_, name_).string() : "";
}

}  // namespace ttyplc::gui
