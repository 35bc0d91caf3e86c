#include "crowd.hpp"

#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <span>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

namespace bench {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Asks again as soon as it has been answered.
class Poller {
 public:
  Poller(const fs::path& link, const Member& member) : member_(&member), port_(open_port(link)) {}

  [[nodiscard]] int port() const { return port_; }

  void ask() {
    reply_.clear();
    asked_at_ = Clock::now();
    if (write(port_, member_->exchange.request.data(), member_->exchange.request.size()) < 0)
      throw std::runtime_error("cannot write to a port");
  }

  /// Adds how far off the formula the exchange was, if this ends it.
  void receive(std::vector<double>& percents_off) {
    std::array<char, 512> bytes{};
    const ssize_t size = read(port_, bytes.data(), bytes.size());
    if (size > 0) reply_.append(bytes.data(), static_cast<std::size_t>(size));
    if (size <= 0 || !member_->exchange.reply.starts_with(reply_))
      throw std::runtime_error("one of a crowd gave a wrong reply");
    if (reply_.size() < member_->exchange.reply.size()) return;
    percents_off.push_back(100 * std::abs(((Clock::now() - asked_at_) / member_->formula) - 1));
    ask();
  }

  [[nodiscard]] bool is_stalled() const { return Clock::now() - asked_at_ > 1s; }

 private:
  const Member* member_;
  int port_;
  std::string reply_;
  Clock::time_point asked_at_;
};

/// One thread, which waits for every port at once.
class Hosts {
 public:
  Hosts() = default;
  Hosts(const Hosts&) = delete;
  Hosts& operator=(const Hosts&) = delete;
  ~Hosts() {
    for (const Poller& poller : pollers_) close(poller.port());
    close(epoll_);
  }

  void add(const fs::path& link, const Member& member) {
    epoll_event event{.events = EPOLLIN, .data{.u64 = pollers_.size()}};
    epoll_ctl(epoll_, EPOLL_CTL_ADD, pollers_.emplace_back(link, member).port(), &event);
  }

  /// Independent hosts do not all ask at the same moment, so the first requests are spread out.
  void start_within(Seconds span) {
    const auto start = Clock::now();
    for (std::size_t i = 0; i < pollers_.size(); ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(pollers_.size());
      std::this_thread::sleep_until(start + (span * share));
      pollers_[i].ask();
    }
  }

  std::vector<double> percents_off_for(Seconds duration) {
    std::vector<double> percents;
    std::array<epoll_event, 64> events{};
    for (const auto start = Clock::now(); Clock::now() - start < duration;) {
      const int ready = std::max(0, epoll_wait(epoll_, events.data(), events.size(), 100));
      for (const epoll_event& event : std::span(events).first(static_cast<std::size_t>(ready)))
        pollers_[event.data.u64].receive(percents);
    }
    if (std::ranges::any_of(pollers_, &Poller::is_stalled))
      throw std::runtime_error("one of a crowd gave no reply");
    return percents;
  }

 private:
  int epoll_ = epoll_create1(EPOLL_CLOEXEC);
  std::vector<Poller> pollers_;
};

void raise_file_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

CrowdFigures poll_crowd(const std::vector<Member>& kinds, std::size_t count, Seconds duration) {
  const fs::path folder = fs::temp_directory_path() / fmt::format("ttyplc-bench-{}", getpid());
  const auto link = [&](std::size_t number) { return folder / std::to_string(number); };
  fs::create_directory(folder);
  std::string yaml = "devices:\n";
  for (std::size_t i = 0; i < count; ++i) {
    yaml += fmt::format("  plc{}: {{{}, port: 'pty:{}'}}\n", i, kinds[i % kinds.size()].keys,
                        link(i).string());
  }
  std::ofstream(folder / "crowd.yaml") << yaml;

  CrowdFigures figures;
  {
    const Process server({"ttyplc", "run", folder / "crowd.yaml"});
    raise_file_limit();
    Hosts hosts;
    for (std::size_t i = 0; i < count; ++i) hosts.add(link(i), kinds[i % kinds.size()]);
    std::this_thread::sleep_for(200ms);  // the server has many opens to handle
    hosts.start_within(kinds.front().formula);
    hosts.percents_off_for(1s);

    const Seconds cpu_before = server.cpu_time();
    const std::vector<double> off = hosts.percents_off_for(duration);
    const auto on_time = std::ranges::count_if(off, [](double percent) { return percent <= 5; });
    figures = {100 * static_cast<double>(on_time) / static_cast<double>(off.size()),
               std::ranges::max(off), 100 * (server.cpu_time() - cpu_before) / duration,
               server.peak_memory_mib()};
  }
  fs::remove_all(folder);
  return figures;
}

}  // namespace bench
