#pragma once

#include <memory>
#include <string>

#include "base/archive.hpp"
#include "base/result.hpp"
#include "sim/io/http.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc::control {

/// The limit for the body of any request but a snapshot.
inline constexpr std::size_t max_action_mib = 16;

/// The limit for a snapshot of a scenario with this many devices, both to save and to restore it.
std::size_t max_snapshot_mib(std::size_t devices);

/// A request whose body has been read. That can take seconds, and needs no simulation, so it can be
/// done on another thread.
struct ParsedRequest {
  /// `scenario_yaml` is the text of the scenario that is running.
  ParsedRequest(const io::Request& request, const std::string& scenario_yaml);

  std::string method;
  std::string target;
  Result<std::shared_ptr<const Node>> action;  ///< the body of a POST
  Result<Archive::Fields> snapshot;            ///< the body of a PUT
};

}  // namespace ttyplc::control
