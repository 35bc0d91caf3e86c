#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"
#include "devices/api/settings.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

/// Finds the catalogue row that an entry names.
template <class Rows>
auto look_up(const Entry& entry, const Rows& rows, std::string_view noun, Problems& problems) {
  const std::string* name = scalar_of(entry, problems);
  const auto* row = name == nullptr ? nullptr : find_named(rows, trim(*name));
  if (name != nullptr && row == nullptr) {
    problems.add(entry.value_position(), "no {0} called {1}.{2} `ttyplc list {0}s` shows them all",
                 noun, quote(*name), suggestion(*name, names_of(rows)));
  }
  return row;
}

/// Reads a value, or joins a list with commas: `command: [WW, WT]` gives "WW,WT".
std::optional<std::string> read_joined(const Entry& entry, Problems& problems);

/// Reads the keys that are parameters. Any other key is an error, unless it is in `others`.
Settings read_settings(const std::vector<Entry>& entries, const Parameters& parameters,
                       std::vector<std::string> others, std::string_view where, Problems& problems);

Result<std::string> parse_path(std::string_view text);

}  // namespace ttyplc
