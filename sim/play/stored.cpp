#include "sim/play/stored.hpp"

#include "base/json.hpp"
#include "base/text.hpp"
#include "sim/play/json_reader.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {
namespace {

/// FNV-1a over each text and a zero after it. It is against accidents, and keeps no secret.
std::string checksum_of(const Stored& stored) {
  std::uint64_t hash = 0xCBF29CE484222325;
  const auto add = [&](std::string_view text) {
    constexpr std::uint64_t prime = 0x100000001B3;
    for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * prime;
    hash *= prime;
  };
  add(stored.owner);
  for (const auto& [name, value] : stored.state) {
    add(name);
    add(value);
  }
  return fmt::format("{:016x}", hash);
}

std::string label_of(const StoredFormat& format) { return fmt::format("ttyplc {}", format.name); }

}  // namespace

std::string seal(const StoredFormat& format, const Stored& stored) {
  return to_text({{"format", label_of(format)},
                  {"version", format.version},
                  {"checksum", checksum_of(stored)},
                  {format.owner_key, stored.owner},
                  {"state", json_object(stored.state)}});
}

Result<Stored> unseal(const StoredFormat& format, std::string_view text) {
  // A field's line is longer than this, so a file that ttyplc wrote is never over the limit.
  constexpr std::size_t min_bytes_per_value = 16;
  const auto root = parse_json(
      text, {.values = max_nodes + (text.size() / min_bytes_per_value), .text_bytes = SIZE_MAX});
  if (!root) return failure("it is damaged: {}", root.error());
  const auto part = [&](std::string_view key) -> const Node& {
    static const Node missing;
    const Entry* entry = find_named((*root)->entries, key);
    return entry == nullptr ? missing : *entry->value;
  };
  if (part("format").text != label_of(format))
    return failure("it is no {} of ttyplc's", format.name);
  if (parse_integer(part("version").text) != format.version) {
    return failure("its version is {}, and this ttyplc reads version {}. Is there a newer ttyplc?",
                   quote(part("version").text), format.version);
  }
  Stored stored{part(format.owner_key).text};
  for (const Entry& field : part("state").entries) stored.state[field.name] = field.value->text;
  if (part("checksum").text != checksum_of(stored))
    return failure("it is damaged: its checksum does not match");
  return stored;
}

Result<Archive::Fields> open_snapshot(std::string_view text, const std::string& scenario_yaml) {
  auto stored = unseal(snapshot_format, text);
  if (!stored) return tl::unexpected(stored.error());
  if (!plays_alike(stored->owner, scenario_yaml))
    return failure(
        "it is of another scenario. Run that one: its text is in the snapshot, under \"scenario\"");
  return std::move(stored->state);
}

}  // namespace ttyplc
