#include "base/text.hpp"
#include "support/test.hpp"
#include "targets.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("fuzzing: each target takes its seeds, and every input that once broke it") {
  for (const fuzz::Target& target : fuzz::targets()) {
    std::vector<std::string> inputs = target.seeds();
    CHECK(!inputs.empty());
    for (std::string& find : fuzz::files_in(fmt::format("tests/fuzz/finds/{}", target.name)))
      inputs.push_back(std::move(find));
    for (const std::string& input : inputs) {
      INFO(target.name, ": ", printable(input.substr(0, 200)));
      CHECK_NOTHROW(target.take(input));
    }
  }
}

}  // namespace
}  // namespace ttyplc::testing
