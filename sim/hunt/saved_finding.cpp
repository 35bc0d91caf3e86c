#include "sim/hunt/saved_finding.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/scenario/document_writer.hpp"

namespace ttyplc::hunt {
namespace {

namespace fs = std::filesystem;

/// "repeated-write-drop-reply-ww-d100".
std::string name_for(const Finding& finding, const Trial& trial) {
  std::string words(to_string(finding.kind));
  for (const Injection& fault : trial.faults) {
    words += ' ' + fault.name;
    for (const char* key : {"command", "touches"}) {
      if (fault.keys.contains(key)) words += ' ' + fault.keys.at(key);
    }
  }
  std::ranges::replace_if(words, [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
  return lower(words);
}

std::string as_comment(const std::string& lines) {
  std::string comment;
  for (std::string_view rest = lines; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    comment += line.empty() ? "#\n" : concat({"# ", line, "\n"});
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return comment;
}

Entry hunt_section(const Finding& finding, const HuntSettings& settings) {
  const auto whole_ms = [](Duration time) {
    return format_duration(std::chrono::ceil<std::chrono::milliseconds>(time));
  };
  std::vector<Entry> keys{scalar_entry("finding", std::string(to_string(finding.kind))),
                          scalar_entry("patience", whole_ms(settings.patience))};
  if (settings.speed != 1) keys.push_back(scalar_entry("speed", fmt::format("{}", settings.speed)));
  if (settings.duration > Duration{})
    keys.push_back(scalar_entry("duration", whole_ms(settings.duration)));
  std::vector<NodePtr> files;
  files.reserve(settings.watched_files.size());
  for (const std::string& path : settings.watched_files)
    files.push_back(scalar_entry("", path).value);
  if (!files.empty()) keys.push_back(list_entry("watch", std::move(files)));
  return map_entry("hunt", std::move(keys));
}

std::string path_of_plant(const HuntSpec& spec) {
  std::error_code ignored;
  if (!fs::is_regular_file(spec.name, ignored)) return spec.name;  // a built-in
  // Only the folder is resolved, since the plant's own files are looked for beside a link to it.
  const fs::path plant = fs::absolute(spec.name);
  return fs::proximate(plant.parent_path(), spec.out_folder, ignored) / plant.filename();
}

std::string to_scenario(const Finding& finding, const Trial& trial, const HuntSpec& spec,
                        const Scenario& plant, const HuntSettings& settings) {
  Node root{
      .kind = Node::Kind::map,
      .entries = {scalar_entry("version", "1"),
                  scalar_entry("title", fmt::format("{} after {}", to_string(finding.kind),
                                                    trial.fault_names())),
                  scalar_entry("seed", std::to_string(plant.world.seed)),
                  scalar_entry("include", path_of_plant(spec)), hunt_section(finding, settings)}};
  Problems none;
  const NodePtr document = parse_document(plant.yaml, none);
  for (const Entry& entry : document->entries) {
    const std::string key = lower(entry.name);
    if (key == "steps" || key == "steps_must_finish" || key == "drill")
      root.entries.push_back(entry);
  }
  root.entries.push_back(list_entry("events", trial.events()));
  const std::string speed = settings.speed == 1 ? "" : fmt::format(" --speed {}", settings.speed);
  return as_comment(fmt::format("{}\nTo see it again:  ttyplc run THIS_FILE{} -- YOUR_HOST\n"
                                "To test a cure:   ttyplc hunt --replay THIS_FILE -- YOUR_HOST\n",
                                finding.describe(), speed)) +
         to_yaml(root);
}

/// Whether the file holds the same trial, so that nothing is lost if it is replaced.
bool has_same_trial(const std::string& path, const std::string& text) {
  const auto without_comments = [](const std::string& yaml) {
    return yaml.substr(std::min(yaml.find("\nversion:"), yaml.size()));
  };
  return without_comments(read_file(path, largest_file_mib).value_or("")) == without_comments(text);
}

HuntSpec spec_for_file(const std::string& file, HuntSpec spec) {
  const Loaded loaded = load_scenario(file);
  if (!loaded) throw UserError("{}", loaded.error().front().in(file));
  spec.name = file;
  spec.source = value_of(printable(file), read_source(file));
  Problems none;
  Node root = *parse_document(spec.source.yaml, none);
  const Entry* events = find_named(root.entries, "events");
  Trial trial = trial_from(events == nullptr ? std::vector<Entry>{} : section_items(*events, none),
                           loaded->world.devices);
  if (trial.faults.empty())
    throw UserError("{}: its own events inject no fault, so there is nothing to replay",
                    printable(file));
  spec.replays = {{file, std::move(trial)}};

  std::erase_if(root.entries, [](const Entry& entry) {
    return same_name(entry.name, "events") || same_name(entry.name, "title") ||
           same_name(entry.name, "hunt");
  });
  spec.source.yaml = to_yaml(root);
  if (const auto& saved = loaded->hunt) {
    if (spec.speed == 1) spec.speed = saved->speed;
    if (!spec.duration && saved->duration > Duration{}) spec.duration = saved->duration;
    if (!spec.patience && saved->patience > Duration{}) spec.patience = saved->patience;
    if (spec.watched_files.empty()) spec.watched_files = saved->watched_files;
  }
  return spec;
}

}  // namespace

Result<std::string> save_finding(const Finding& finding, const Trial& trial, const HuntSpec& spec,
                                 const Scenario& plant, const HuntSettings& settings) {
  std::error_code error;
  fs::create_directories(spec.out_folder, error);
  if (error) return failure("cannot make {}: {}", printable(spec.out_folder), error.message());
  const std::string text = to_scenario(finding, trial, spec, plant, settings);
  const std::string stem = fs::path(spec.out_folder) / name_for(finding, trial);
  std::string path = stem + ".yaml";
  for (int number = 2; fs::exists(path, error) && !has_same_trial(path, text); ++number)
    path = fmt::format("{}-{}.yaml", stem, number);
  return replace_file(path, text).map([&] { return path; });
}

std::vector<HuntSpec> plan_replays(const std::vector<std::string>& files, const HuntSpec& options) {
  std::vector<HuntSpec> specs;
  for (const std::string& file : files) {
    HuntSpec spec = spec_for_file(file, options);
    const auto same = std::ranges::find_if(specs, [&](const HuntSpec& other) {
      return other.source.yaml == spec.source.yaml && other.speed == spec.speed &&
             other.watched_files == spec.watched_files &&
             fs::path(other.name).parent_path() == fs::path(file).parent_path();
    });
    if (same == specs.end()) {
      specs.push_back(std::move(spec));
      continue;
    }
    same->duration = std::max(same->duration, spec.duration);
    same->patience = std::max(same->patience, spec.patience);
    same->replays.push_back(std::move(spec.replays.front()));
  }
  return specs;
}

}  // namespace ttyplc::hunt
