#include "server.hpp"

#include <fcntl.h>
#include <sched.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <stdexcept>

#include <fmt/format.h>

namespace bench {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

int open_port(const std::string& link) {
  int port = -1;
  const auto deadline = Clock::now() + 5s;
  while ((port = open(link.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)) < 0) {
    if (Clock::now() > deadline) throw std::runtime_error("a server never opened its port");
    sched_yield();
  }
  // A read gives up after two seconds, at no cost to the ones that do not.
  termios settings{};
  tcgetattr(port, &settings);
  settings.c_cc[VMIN] = 0;
  settings.c_cc[VTIME] = 20;
  tcsetattr(port, TCSANOW, &settings);
  return port;
}

Server::Server(std::vector<std::string> command) {
  static int servers = 0;
  link_ = fs::temp_directory_path() / fmt::format("ttyplc-bench-{}-{}", getpid(), ++servers);
  for (std::string& word : command) {
    if (const auto at = word.find("{link}"); at != std::string::npos) word.replace(at, 6, link_);
  }
  process_ = std::make_unique<Process>(std::move(command));
}

Server::~Server() {
  disconnect();
  process_.reset();
  unlink(link_.c_str());
}

void Server::connect() { port_ = open_port(link_); }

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

}  // namespace bench
