#include "support/program.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::testing {

std::string with_program(std::string_view model, std::string_view lines, std::string_view keys) {
  std::string yaml = fmt::format(
      "devices:\n  plc:\n    <<: {{model: {}, scan: 10ms, {}}}\n    program:\n      listing: |\n",
      model, keys);
  for (const std::string_view line : split(lines, '|')) yaml += fmt::format("        {}\n", line);
  return model == "cpm2ah" ? yaml + "        END(01)\n" : yaml;
}

std::string problems_of(const std::string& yaml) {
  const Loaded loaded = parse_scenario(yaml);
  std::string text;
  for (const Problem& problem : loaded ? std::vector<Problem>() : loaded.error())
    text += problem.in("file") + '\n';
  return text;
}

std::string read_test_file(const std::string& name) {
  return read_file(TTYPLC_ROOT "/tests/" + name, 4).value();
}

}  // namespace ttyplc::testing
