#pragma once

#include <functional>
#include <map>
#include <string>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"

namespace ttyplc::io {

/// Reports when a program opens a pty, closes it, or touches it as the shim does. All ports share
/// one watcher, because a user may have only a few inotify instances.
class OpenWatcher {
 public:
  enum class Event : char { opened, touched, closed };
  using OnEvent = std::function<void(Event)>;

  explicit OpenWatcher(Loop& loop);

  /// Returns a number for unwatch().
  int watch(const std::string& node, OnEvent on_event);
  void unwatch(int watch);
  /// Reports all events that came before our last system call, without waiting for the loop. It
  /// makes no system call if there are none.
  void catch_up();

 private:
  void read_events();

  Descriptor inotify_;
  DescriptorWatcher watcher_;
  std::map<int, OnEvent> handlers_;
  unsigned signals_handled_ = 0;
};

}  // namespace ttyplc::io
