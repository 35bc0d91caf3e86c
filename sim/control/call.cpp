#include "sim/control/call.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::control {

Result<Query> Query::parse(const io::Target& target, std::string_view keys) {
  const std::vector<std::string_view> known = split(keys, ' ');
  Query query;
  for (const auto& [key, value, has_value] : target.query) {
    if (has_value && std::ranges::count(known, key) > 0) {
      query.values_.emplace(key, value);
    } else if (!known.empty() && known.back() != "*") {
      return failure("this route takes {}=, and not {}", join({known.begin(), known.end()}, "=, "),
                     quote(has_value ? fmt::format("{}={}", key, value) : key));
    }
  }
  return query;
}

std::vector<std::string> Query::all(std::string_view key) const {
  std::vector<std::string> values;
  for (auto [each, end] = values_.equal_range(key); each != end; ++each)
    values.push_back(each->second);
  return values;
}

std::string Query::text(std::string_view key) const {
  return values_.contains(key) ? all(key).back() : "";
}

Result<std::uint64_t> Query::number(std::string_view key, std::uint64_t otherwise,
                                    std::uint64_t maximum) const {
  if (!values_.contains(key)) return otherwise;
  const std::int64_t value = parse_integer(text(key)).value_or(-1);
  if (value >= 0 && std::cmp_less_equal(value, maximum)) return static_cast<std::uint64_t>(value);
  return failure("{} takes a whole number from 0 {}, not {}", key,
                 maximum == INT64_MAX ? "up" : fmt::format("to {}", maximum), quote(text(key)));
}

Result<Device*> Call::device() const {
  const std::string name = query.text("device");
  if (name.empty() && devices().size() == 1) return &simulation.world().devices().front();
  return place_among(names_of(devices()), name, "device").map([&](std::size_t place) {
    return &simulation.world().devices()[place];
  });
}

}  // namespace ttyplc::control
