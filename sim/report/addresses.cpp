#include "sim/report/addresses.hpp"

#include <utility>

#include "base/json.hpp"

namespace ttyplc::report {

std::string to_ready_json(const Addresses& addresses) {
  std::vector<std::pair<std::string, std::string>> ports;
  ports.reserve(addresses.ports.size());
  for (const PortAddress& port : addresses.ports) ports.emplace_back(port.name, port.address);
  return to_text({{"ports", json_object(ports)},
                  {"control", addresses.control.empty() ? Json() : Json(addresses.control)}});
}

}  // namespace ttyplc::report
