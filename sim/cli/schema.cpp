#include "sim/scenario/schema.hpp"

#include "base/format.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {

Exit schema() {
  fmt::print("{}", schema::as_json());
  return Exit::ok;
}

}  // namespace ttyplc::cli
