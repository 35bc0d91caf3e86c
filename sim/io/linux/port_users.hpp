#pragma once

#include <string>
#include <vector>

namespace ttyplc::io {

/// Two other processes that have each opened this device for reading, as "python3 (process 41)".
/// Empty if there are no two. A descriptor that one has inherited from the other does not count.
std::vector<std::string> find_two_readers(const std::string& device);

}  // namespace ttyplc::io
