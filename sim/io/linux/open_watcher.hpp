#pragma once

#include <functional>
#include <map>
#include <string>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// Tells when a program opens or closes a pty's node. One serves all ports, as a user may have only
/// a few inotify instances.
class OpenWatcher {
 public:
  enum class Event : char { opened, closed };
  using Handler = std::function<void(Event)>;

  OpenWatcher();

  /// Readable when there is something to drain.
  [[nodiscard]] int descriptor() const { return inotify_.get(); }
  /// Gives a number for forget().
  int watch(const std::string& node, Handler handler);
  void forget(int watch);
  /// Calls the handlers for all that has happened so far.
  void drain();

 private:
  Descriptor inotify_;
  std::map<int, Handler> handlers_;
};

}  // namespace ttyplc::io
