#include "sim/control/call.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::control {
namespace {

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto code = text[i] == '%' && i + 2 < text.size()
                          ? parse_digits(upper(text.substr(i + 1, 2)), 16)
                          : std::nullopt;
    if (code) {
      decoded += static_cast<char>(*code);
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

}  // namespace

Result<Query> Query::parse(std::string_view text, std::string_view keys) {
  const std::vector<std::string_view> known = split(keys, ' ');
  Query query;
  for (const std::string_view pair : split(known.empty() ? "" : text, '&')) {
    const std::size_t equals = pair.find('=');
    const bool is_known =
        equals != std::string_view::npos && std::ranges::count(known, pair.substr(0, equals)) > 0;
    if (!is_known && known.back() == "*") continue;
    if (!is_known)
      return failure("this route takes {}=, and not {}", join({known.begin(), known.end()}, "=, "),
                     quote(pair));
    query.values_.emplace(pair.substr(0, equals), percent_decoded(pair.substr(equals + 1)));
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
