#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/document.hpp"
#include "sim/scenario/source.hpp"

namespace ttyplc {

/// One document that has all that a scenario takes from other files, with `include` and with
/// `devices: FILE`. Each position in it names the file that it came from.
struct Composition {
  Node root;
  bool differs = false;                   ///< from the scenario's own document
  std::map<std::string, Folder> folders;  ///< of each file, by its name in positions
  std::vector<std::string> paths;         ///< of the other files
};

/// `more_events` come after all others.
Composition compose(const Node& root, const Folder& folder, const std::vector<NodePtr>& more_events,
                    Problems& problems);

/// Checks a document's version, and that a scenario has all of its keys. False if the version is
/// unknown, so that nothing in it can be trusted.
bool check_outline(const Node& root, Problems& problems);

/// Reads "drop-reply command=WW count=1" as an event that injects it at the start. `source` is
/// the name that errors in it will have.
Result<NodePtr> parse_injection(std::string_view text, const std::string& source);

}  // namespace ttyplc
