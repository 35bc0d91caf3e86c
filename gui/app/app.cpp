#include "gui/app/app.hpp"

#include <csignal>

#include "base/files.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "gui/kit/controls_file.hpp"
#include "sim/io/linux/run_files.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;

/// Even an idle window wakes this often, for tooltips, marks, notices and Unix signals.
constexpr auto max_wait = 250ms;
/// After this many polls, every panel has received its data.
constexpr std::uint64_t polls_before_screenshot = 5;

volatile std::sig_atomic_t should_quit = 0;

class App {
 public:
  explicit App(const AppOptions& options) : options_(options), window_(options.window) {
    std::optional<Target> target = options.target;
    if (const auto running = io::find_running(); !target && running.size() == 1)
      target = running.front();
    if (!target) {
      start_page_.emplace();
    } else if (const auto done = open({*target, options.run_options, options.workspace}); !done) {
      throw UserError("{}", done.error());
    }
  }

  void run() {
    while (!window_.should_close() && should_quit == 0) {
      if (workspace_) workspace_->tick();
      window_.frame([this] { draw(); });
      publish_controls();
      if (!options_.screenshot.empty() && is_ready_for_screenshot()) {
        if (const auto done = replace_file(options_.screenshot, window_.to_png()); !done)
          throw UserError("--screenshot: {}", done.error());
        return;
      }
      window_.wait_until(
          std::min(WallClock::now() + max_wait,
                   workspace_ ? workspace_->session().next_tick() : WallTime::max()));
    }
  }

 private:
  struct Choice {
    Target target;
    std::vector<std::string> run_options;
    Workspace::Options options;
  };

  Result<void> open(Choice choice) {
    workspace_.reset();  // first, because the next simulator may need the same ports
    choice_ = std::move(choice);
    const auto* scenario = std::get_if<std::string>(&choice_.target);
    auto simulator = scenario == nullptr ? Started{nullptr, std::get<SocketAddress>(choice_.target)}
                                         : start_simulator(*scenario, choice_.run_options);
    if (!simulator) return tl::unexpected(simulator.error());
    workspace_ = std::make_unique<Workspace>(std::move(*simulator), choice_.options);
    start_page_.reset();
    return {};
  }

  void open_or_explain(Choice choice) {
    if (const auto done = open(std::move(choice)); !done) start_page_.emplace(done.error());
  }

  void draw() {
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::Begin("ttyplc", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus |
                     ImGuiWindowFlags_NoBackground);
    if (workspace_) {
      const std::string& title = workspace_->session()->scenario.title;
      window_.set_title(title.empty() ? "ttyplc" : title + " - ttyplc");
      navigate(workspace_->draw());
    } else if (start_page_) {
      window_.set_title("ttyplc");
      if (auto target = start_page_->draw()) {
        const Workspace::Options& given = options_.workspace;
        open_or_explain({std::move(*target),
                         {},
                         {.token = given.token, .view = given.view, .panel = given.panel}});
      }
    }
    ImGui::End();
    controls_file::record_window();
  }

  /// A restarted simulator has a new address, so search again unless the user gave the address.
  void try_again() {
    if (auto* address = std::get_if<SocketAddress>(&choice_.target)) {
      const auto running = io::find_running();
      if (!options_.target && running.size() == 1) *address = running.front();
      if (!address->is_tcp() && !io::is_listening_at(*address)) {
        workspace_->session().notify({"There is no simulator to attach to yet", true});
        return;
      }
    }
    open_or_explain(choice_);
  }

  void navigate(Workspace::Navigation navigation) {
    if (navigation == Workspace::Navigation::try_again) try_again();
    if (navigation != Workspace::Navigation::leave) return;
    workspace_.reset();
    start_page_.emplace();
  }

  void publish_controls() {
    if (options_.controls.empty()) return;
    std::string controls = controls_file::take();
    if (controls == published_) return;
    if (const auto done = replace_file(options_.controls, controls, Durability::until_power_fails);
        !done)
      throw UserError("--controls: {}", done.error());
    published_ = std::move(controls);
  }

  bool is_ready_for_screenshot() {
    if (workspace_ && !workspace_->disconnect_reason().empty())
      throw UserError("{}", workspace_->disconnect_reason());
    if (workspace_ && workspace_->session().is_stalled())
      throw UserError("the simulator is not answering");
    return window_.is_settled() &&
           (!workspace_ || workspace_->session().polls() >= polls_before_screenshot);
  }

  const AppOptions& options_;
  Window window_;
  Choice choice_;
  std::unique_ptr<Workspace> workspace_;
  std::optional<StartPage> start_page_;
  std::string published_;
};

}  // namespace

void run_app(const AppOptions& options) {
  if (!options.controls.empty()) controls_file::enable();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    static_cast<void>(std::signal(signal, [](int) { should_quit = 1; }));
  App(options).run();
}

}  // namespace ttyplc::gui
