#include "sim/cli/options.hpp"

#include <cstdio>
#include <cstdlib>

#include "base/user_error.hpp"
#include "sim/io/client.hpp"

namespace ttyplc::cli {

std::optional<Instant> end_from(const ReportOptions& options) {
  if (!options.duration) return std::nullopt;
  return Instant{value_of("--duration", parse_duration(*options.duration))};
}

void apply_seed(const ReportOptions& options, Scenario& scenario) {
  if (options.seed) scenario.world.seed = value_of("--seed", parse_seed(*options.seed));
}

report::ReportFiles files_from(const ReportOptions& options) {
  return {.journal = options.journal, .junit = options.junit, .drill_report = options.drill_report};
}

std::string token_from(const ControlOptions& options) {
  const char* inherited = std::getenv("TTYPLC_TOKEN");
  return io::checked_token(options.token.value_or(inherited == nullptr ? "" : inherited));
}

Loaded load_and_warn(const std::string& name) {
  Loaded loaded = load_scenario(name);
  if (!loaded) return loaded;
  for (const Problem& warning : loaded->warnings)
    fmt::print(stderr, "ttyplc: warning: {}\n", warning.in(name));
  return loaded;
}

std::optional<Scenario> load_or_print_problems(const std::string& name) {
  Loaded loaded = load_and_warn(name);
  if (loaded) return std::move(*loaded);
  for (const Problem& problem : loaded.error()) fmt::print(stderr, "{}\n", problem.in(name));
  return std::nullopt;
}

void print_error(std::string_view message) noexcept {
  static_cast<void>(
      std::fprintf(stderr, "ttyplc: %.*s\n", static_cast<int>(message.size()), message.data()));
}

}  // namespace ttyplc::cli
