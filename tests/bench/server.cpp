#include "server.hpp"

#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include <fmt/core.h>

namespace bench {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

namespace {

pid_t spawn(std::vector<std::string> command) {
  static const fs::path programs = fs::read_symlink("/proc/self/exe").parent_path();
  command.front() = programs / command.front();
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });

  pid_t pid = 0;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const int error =
      posix_spawn(&pid, arguments.front(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + command.front());
  return pid;
}

}  // namespace

void run_to_end(std::vector<std::string> command) {
  int status = 0;
  waitpid(spawn(std::move(command)), &status, 0);
  if (status != 0) throw std::runtime_error("a program failed");
}

Server::Server(std::vector<std::string> command) {
  static int servers = 0;
  link_ = fs::temp_directory_path() / fmt::format("ttyplc-bench-{}-{}", getpid(), ++servers);
  for (std::string& word : command) {
    if (const auto at = word.find("{link}"); at != std::string::npos) word.replace(at, 6, link_);
  }
  pid_ = spawn(std::move(command));
}

Server::~Server() {
  disconnect();
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
  unlink(link_.c_str());
}

void Server::connect() {
  const auto deadline = Clock::now() + 5s;
  while ((port_ = open(link_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)) < 0) {
    if (Clock::now() > deadline) throw std::runtime_error("a server never opened its port");
    sched_yield();
  }
  // A read gives up after two seconds, at no cost to the ones that do not.
  termios settings{};
  tcgetattr(port_, &settings);
  settings.c_cc[VMIN] = 0;
  settings.c_cc[VTIME] = 20;
  tcsetattr(port_, TCSANOW, &settings);
}

void Server::disconnect() {
  if (port_ >= 0) close(port_);
  port_ = -1;
}

void Server::ask(const Exchange& exchange) const {
  std::array<char, 512> reply{};
  std::size_t size = 0;
  ssize_t moved = write(port_, exchange.request.data(), exchange.request.size());
  while (moved > 0 && size < exchange.reply.size()) {
    moved = read(port_, &reply.at(size), reply.size() - size);
    if (moved > 0) size += static_cast<std::size_t>(moved);
  }
  if (std::string_view(reply.data(), size) != exchange.reply) {
    throw std::runtime_error("a server gave a wrong reply, or none");
  }
}

double Server::peak_memory_mib() const {
  std::ifstream status(fmt::format("/proc/{}/status", pid_));
  double kib = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kib) return kib / 1024;
  }
  throw std::runtime_error("cannot read a server's memory");
}

Seconds Server::cpu_time() const {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    throw std::runtime_error("cannot read a server's CPU time");
  }
  return std::chrono::seconds{used.tv_sec} + std::chrono::nanoseconds{used.tv_nsec};
}

}  // namespace bench
