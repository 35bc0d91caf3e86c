#pragma once

namespace ttyplc {

/// The base of every abstract class. It has a virtual destructor, and prevents copying and slicing.
class Interface {
 public:
  Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  virtual ~Interface() = default;
};

}  // namespace ttyplc
