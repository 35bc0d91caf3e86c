#include "sim/io/linux/open_watcher.hpp"

#include <sys/inotify.h>

#include <array>
#include <cstring>

#include "base/user_error.hpp"

namespace ttyplc::io {

OpenWatcher::OpenWatcher() : inotify_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
  if (!inotify_.is_open()) {
    throw UserError("cannot watch for hosts: {}, or the sysctl fs.inotify.max_user_instances",
                    last_error());
  }
}

int OpenWatcher::watch(const std::string& node, Handler handler) {
  // The kernel merges two like events that follow each other. The folder's come between them.
  const std::string folder = node.substr(0, node.rfind('/'));
  const int watch = inotify_add_watch(descriptor(), folder.c_str(), IN_OPEN | IN_CLOSE) < 0
                        ? -1
                        : inotify_add_watch(descriptor(), node.c_str(), IN_OPEN | IN_CLOSE);
  if (watch < 0) {
    throw UserError(
        "cannot watch {} for hosts: {}. Is the sysctl fs.inotify.max_user_watches too low?", node,
        last_error());
  }
  handlers_[watch] = std::move(handler);
  return watch;
}

void OpenWatcher::forget(int watch) {
  inotify_rm_watch(descriptor(), watch);
  handlers_.erase(watch);
}

void OpenWatcher::drain() {
  std::array<char, 512> events{};
  for (ssize_t size = 0; (size = ::read(descriptor(), events.data(), events.size())) > 0;) {
    inotify_event event{};
    for (std::size_t at = 0; at < static_cast<std::size_t>(size); at += sizeof event + event.len) {
      std::memcpy(&event, &events.at(at), sizeof event);
      const auto handler = handlers_.find(event.wd);
      if (handler == handlers_.end()) continue;
      if ((event.mask & IN_OPEN) != 0) handler->second(Event::opened);
      if ((event.mask & IN_CLOSE) != 0) handler->second(Event::closed);
    }
  }
}

}  // namespace ttyplc::io
