// libFuzzer's entry. It is run as `fuzzer CORPUS [OPTION…]`, and the folder's name is the target's.

#include <cstdint>
#include <filesystem>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "targets.hpp"

namespace {

void (*take)(std::string_view input) = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): libFuzzer's choice

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  using namespace ttyplc;
  const std::vector<fuzz::Target> all = fuzz::targets();
  const std::filesystem::path corpus = *argc > 1 ? (*argv)[1] : "";
  const fuzz::Target* target = find_named(all, corpus.filename().string());
  if (target == nullptr) {
    fmt::print("{}\n", join(names_of(all), "\n"));
    std::exit(corpus.empty() ? 0 : 2);
  }
  take = target->take;
  create_directories(corpus);
  int count = 0;
  for (const std::string& seed : target->seeds())
    value_of("seed", replace_file(corpus / fmt::format("seed-{}", ++count), seed,
                                  Durability::until_power_fails));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  take({reinterpret_cast<const char*>(data), size});
  return 0;
}

// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)
