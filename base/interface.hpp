#pragma once

namespace ttyplc {

/// The base of every abstract class: deleted through a pointer, and never copied or sliced.
class Interface {
 public:
  Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  virtual ~Interface() = default;
};

}  // namespace ttyplc
