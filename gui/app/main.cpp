#include <cstdlib>

#include <CLI/CLI.hpp>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "gui/app/app.hpp"

namespace ttyplc::gui {
namespace {

constexpr int bad_input = 2;

/// The command line, as it was typed.
struct Arguments {
  std::string scenario, control, token, view, panel, size;
  std::map<std::string, std::vector<std::string>> for_run;
};

std::string from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void describe(CLI::App& app, Arguments& typed, AppOptions& options) {
  const auto add = [&](const char* name, auto& value, const char* type, const char* help) {
    return app.add_option(name, value, help)->type_name(type);
  };
  add("SCENARIO", typed.scenario, "",
      "A file or built-in scenario to start.\nWith none, it attaches to the running simulator, "
      "or offers the built-in scenarios");
  add("--control", typed.control, "ADDRESS",
      "Where to attach, or where SCENARIO's simulator listens");
  add("--token", typed.token, "TEXT", "The control API's token; TTYPLC_TOKEN by default");
  for (const auto& [name, type] : {std::pair("--port", "[DEVICE=]PORT"),
                                   {"--inject", "'FAULT KEY=VALUE...'"},
                                   {"--seed", "N"},
                                   {"--speed", "N"},
                                   {"--timing", "real|instant"},
                                   {"--journal", "FILE"}})
    add(name, typed.for_run[name], type, "For SCENARIO, as in `ttyplc run`")
        ->expected(1)
        ->allow_extra_args(false)
        ->take_all();
  add("--view", typed.view, "trainee|instructor", "Who uses this window, in a drill");
  add("--device", options.workspace.device, "NAME", "The device to show first");
  add("--panel", typed.panel, "NAME",
      "The panel to show first: plc, program, traffic, watch, faults, scenario or drill");
  add("--size", typed.size, "WxH", "The window's size; 1280x720 by default");
  app.add_option_function<float>(
         "--scale", [&](float scale) { options.window.scale = scale; },
         "How much larger to draw, 1 to 4; the screen's own by default")
      ->type_name("N");
  add("--screenshot", options.screenshot, "FILE", "Write a PNG, and exit");
  add("--controls", options.controls, "FILE",
      "Keep each control's position and text here, as JSON, for scripts");
  app.get_formatter()->column_width(30);
  app.footer(
      "Examples:\n  ttyplc gui demo\n  ttyplc gui my-scenario.yaml\n  ttyplc gui --view "
      "instructor");
}

void read_size(const std::string& text, Window::Options& window) {
  const std::string lowered = lower(text);
  const auto sides = split(lowered, 'x');
  const auto side = [&](std::size_t which) {
    return sides.size() == 2 ? parse_integer(sides[which]).value_or(0) : 0;
  };
  if (side(0) < Window::min_width || side(1) < Window::min_height ||
      std::max(side(0), side(1)) > 8192)
    throw UserError("--size takes WIDTHxHEIGHT, from {}x{} to 8192x8192, not {}", Window::min_width,
                    Window::min_height, quote(text));
  window.width = static_cast<int>(side(0));
  window.height = static_cast<int>(side(1));
}

void read_target(const Arguments& typed, AppOptions& options) {
  for (const auto& [name, values] : typed.for_run) {
    if (!values.empty() && typed.scenario.empty())
      throw UserError("{} works only when the inspector starts a scenario. Name one", name);
    for (const std::string& value : values)
      options.run_options.push_back(fmt::format("{}={}", name, value));
  }
  if (!typed.scenario.empty()) {
    options.target = typed.scenario;
    if (!typed.control.empty()) options.run_options.push_back("--control=" + typed.control);
  } else if (!typed.control.empty()) {
    options.target = value_of("--control", parse_socket_address(typed.control));
  } else if (const std::string given = from_environment("TTYPLC_CONTROL"); !given.empty()) {
    options.target = value_of("TTYPLC_CONTROL", parse_socket_address(given));
  }
}

void complete(const Arguments& typed, AppOptions& options) {
  read_target(typed, options);
  // In the environment, a simulator that this starts gets it too, and other users cannot see it.
  if (!typed.token.empty()) ::setenv("TTYPLC_TOKEN", typed.token.c_str(), 1);
  Workspace::Options& workspace = options.workspace;
  workspace.token = io::checked_token(from_environment("TTYPLC_TOKEN"));
  workspace.has_seed = !typed.for_run.at("--seed").empty();
  if (!typed.view.empty())
    workspace.view = static_cast<View>(
        value_of("--view", place_among({"trainee", "instructor"}, typed.view, "view")));
  if (!typed.panel.empty())
    workspace.panel =
        panel_names[value_of("--panel", place_among(panel_names, typed.panel, "panel"))];
  if (!typed.size.empty()) read_size(typed.size, options.window);
  if (const float scale = options.window.scale.value_or(1);
      std::isnan(scale) || scale < 1 || scale > 4)
    throw UserError("--scale takes 1 to 4");
  options.window.fits_screen = options.screenshot.empty();
  if (!options.screenshot.empty()) value_of("--screenshot", check_writable(options.screenshot));
}

int start(int argc, char** argv) {
  CLI::App app("The inspector: a window on a simulator's machine, PLC, traffic and faults.",
               "ttyplc gui");
  Arguments typed;
  AppOptions options;
  describe(app, typed, options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request_for_help) {
    return app.exit(request_for_help);
  } catch (const CLI::ParseError& error) {
    throw UserError("{}. See `ttyplc gui --help`", error.what());
  }
  complete(typed, options);
  run_app(options);
  return 0;
}

}  // namespace
}  // namespace ttyplc::gui

int main(int argc, char** argv) try {
  return ttyplc::gui::start(argc, argv);
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "ttyplc: %s\n", error.what()));
  return ttyplc::gui::bad_input;
}
