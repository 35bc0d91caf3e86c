#include "process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

namespace bench {

namespace fs = std::filesystem;

Process::Process(std::vector<std::string> command, const std::string& output) {
  static const fs::path programs = fs::read_symlink("/proc/self/exe").parent_path();
  if (fs::exists(programs / command.front())) command.front() = programs / command.front();
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  const int error =
      posix_spawnp(&pid_, arguments.front(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
  if (pid_ == 0) return;
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
}

void Process::wait() {
  int status = 0;
  waitpid(std::exchange(pid_, 0), &status, 0);
  if (status != 0) throw std::runtime_error("a program failed");
}

double Process::peak_memory_mib() const {
  std::ifstream status(fmt::format("/proc/{}/status", pid_));
  double kib = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kib) return kib / 1024;
  }
  throw std::runtime_error("cannot read a server's memory");
}

Seconds Process::cpu_time() const {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    throw std::runtime_error("cannot read a server's CPU time");
  }
  return std::chrono::seconds{used.tv_sec} + std::chrono::nanoseconds{used.tv_nsec};
}

void test_scenario(const std::string& yaml) {
  const fs::path file = fs::temp_directory_path() / fmt::format("ttyplc-bench-{}.yaml", getpid());
  std::ofstream(file) << yaml;
  Process({"ttyplc", "test", file}).wait();
  fs::remove(file);
}

}  // namespace bench
