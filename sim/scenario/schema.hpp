#pragma once

#include <string>

namespace ttyplc::schema {

/// The JSON schema of a scenario, for editors. It covers the keys, in lower case, and the types of
/// their values. Only the scenario reader checks the rest.
std::string as_json();

}  // namespace ttyplc::schema
