#pragma once

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "sim/play/review/finding.hpp"
#include "sim/play/review/host_account.hpp"

namespace ttyplc::report {

// Each returns whole lines, or an empty text.
std::string describe_findings(const std::vector<Finding>& findings);
std::string describe_accounts(const std::vector<HostAccount>& accounts);

nlohmann::ordered_json findings_json(const std::vector<Finding>& findings);
nlohmann::ordered_json accounts_json(const std::vector<HostAccount>& accounts);

}  // namespace ttyplc::report
