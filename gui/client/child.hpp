#pragma once

#include <sys/types.h>

#include <memory>
#include <string>
#include <vector>

#include "base/descriptor.hpp"
#include "base/socket_address.hpp"
#include "gui/client/data.hpp"

namespace ttyplc::gui {

/// A `ttyplc` that the inspector has started. It ends with the inspector, however that ends.
class Child {
 public:
  explicit Child(std::vector<std::string> arguments);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Waits until it closes its standard output, or has written a whole JSON object there.
  std::string read_output();
  [[nodiscard]] bool has_ended();
  /// All that it has written to standard error.
  [[nodiscard]] std::string error_output() const;

 private:
  Descriptor output_;
  Descriptor errors_;
  pid_t process_ = 0;
};

struct Started {
  std::unique_ptr<Child> child;
  SocketAddress address;
};

/// `ttyplc run`, with these options. Returns when it is ready, or with its error message.
Result<Started> start_simulator(const std::string& scenario, std::vector<std::string> options);
Result<std::vector<Builtin>> list_builtins();

}  // namespace ttyplc::gui
