#include "gui/client/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::gui {
namespace {

constexpr int output_timeout_ms = 20'000;

}  // namespace

Child::Child(std::vector<std::string> arguments) : errors_(memfd_create("errors", MFD_CLOEXEC)) {
  arguments.insert(arguments.begin(), sister_program("ttyplc"));
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
  if (::access(words.front(), X_OK) != 0)
    throw UserError("cannot start {}: {}", printable(arguments.front()), last_error());

  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0)
    throw UserError("cannot start ttyplc: {}", last_error());
  output_ = Descriptor(ends[0]);
  const Descriptor its_output(ends[1]);
  process_ = ::fork();
  if (process_ < 0) throw UserError("cannot start ttyplc: {}", last_error());
  if (process_ > 0) return;

  ::prctl(PR_SET_PDEATHSIG, SIGTERM);
  ::dup2(its_output.get(), STDOUT_FILENO);
  ::dup2(errors_.get(), STDERR_FILENO);
  ::execv(words.front(), words.data());
  ::_exit(127);
}

Child::~Child() {
  if (has_ended()) return;
  ::kill(process_, SIGTERM);
  ::kill(process_, SIGCONT);
  ::waitpid(process_, nullptr, 0);
}

std::string Child::read_output() {
  std::string text;
  std::array<char, 4096> block{};
  pollfd readable{.fd = output_.get(), .events = POLLIN};
  while (!text.ends_with("\n}\n") && ::poll(&readable, 1, output_timeout_ms) > 0) {
    const ssize_t size = ::read(output_.get(), block.data(), block.size());
    if (size <= 0) break;
    text.append(block.data(), static_cast<std::size_t>(size));
  }
  return text;
}

bool Child::has_ended() {
  if (process_ != 0 && ::waitpid(process_, nullptr, WNOHANG) != 0) process_ = 0;
  return process_ == 0;
}

std::string Child::error_output() const {
  std::string text(16384, '\0');
  text.resize(static_cast<std::size_t>(
      std::max<ssize_t>(::pread(errors_.get(), text.data(), text.size(), 0), 0)));
  text.erase(text.find_last_not_of('\n') + 1);
  return text.substr(std::min(text.find_first_not_of('\n'), text.size()));
}

Result<Started> start_simulator(const std::string& scenario, std::vector<std::string> options) try {
  options.insert(options.begin(), {"run", scenario.starts_with('-') ? "./" + scenario : scenario,
                                   "--quiet", "--ready", "/dev/stdout"});
  auto child = std::make_unique<Child>(std::move(options));
  const std::string control =
      decode<Values>(child->read_output()).value_or(Values{})["control"].text.value_or("");
  if (auto address = parse_socket_address(control))
    return Started{std::move(child), std::move(*address)};

  constexpr std::string_view its_name = "ttyplc: ";
  const std::string why = child->error_output();
  return tl::unexpected(why.empty() ? "the simulator did not start"
                                    : why.substr(why.starts_with(its_name) ? its_name.size() : 0));
} catch (const UserError& error) {
  return tl::unexpected(error.what());
}

Result<std::vector<Builtin>> list_builtins() try {
  return decode<std::vector<Builtin>>(Child({"list", "scenarios", "--json"}).read_output());
} catch (const UserError& error) {
  return tl::unexpected(error.what());
}

}  // namespace ttyplc::gui
