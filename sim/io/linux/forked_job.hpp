#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>

#include "base/descriptor.hpp"
#include "base/time.hpp"

namespace ttyplc::io {

/// Work that is done in a copy of this process, which must have only one thread. The copy gets no
/// signals from the keyboard. It gets SIGTERM if this process dies.
class ForkedJob {
 public:
  struct Result {
    std::optional<std::string> bytes;  ///< what the work returned; none if the copy died first
    Duration cpu_time{};               ///< with that of the processes that it waited for
    std::size_t peak_memory = 0;       ///< of the largest of them, in bytes
  };

  /// Throws UserError.
  explicit ForkedJob(const std::function<std::string()>& work);

  /// Nothing while it is running. It gives a result only once.
  std::optional<Result> take_result();
  void signal(int number) const;

 private:
  Descriptor result_;
  pid_t process_ = 0;
};

}  // namespace ttyplc::io
