#include "sim/scenario/hunt_settings.hpp"

#include "base/text.hpp"
#include "sim/scenario/settings_reader.hpp"

namespace ttyplc {

const Parameters& hunt_parameters() {
  using P = Parameter;
  static const Parameters parameters{
      {"finding", "", P::Text{"a finding's name"}, "what the hunt found"},
      {"speed", "1", P::Number{0.001, 1000, ""}, "the hunt's --speed"},
      {"duration", "", P::Time{1ms, 10000h}, "how long to run a host that never ends"},
      {"patience", "", P::Time{1ms, 10000h}, "how long to wait before a host counts as hanging"}};
  return parameters;
}

HuntSettings read_hunt_settings(const Entry& section, Problems& problems) {
  const std::vector<Entry>& keys = entries_of(section, "{speed: 10}", problems);
  const Settings settings = read_settings(keys, hunt_parameters(), {"watch"}, "hunt", problems);
  HuntSettings hunt{settings.get<double>("speed"), settings.get_or("duration", Duration{}),
                    settings.get_or("patience", Duration{})};
  if (const Entry* watch = find_named(keys, "watch")) {
    for (const Entry& item : section_items(*watch, problems)) {
      if (const std::string* path = scalar_of(item, problems)) hunt.watched_files.push_back(*path);
    }
  }
  return hunt;
}

}  // namespace ttyplc
