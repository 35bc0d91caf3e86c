#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace ttyplc {

/// Builds a small JSON object. It is for folders that would otherwise not need base/json.hpp,
/// which takes seconds to compile.
class JsonBuilder {
 public:
  JsonBuilder();
  JsonBuilder(const JsonBuilder& other);
  JsonBuilder& operator=(const JsonBuilder& other);
  ~JsonBuilder();

  JsonBuilder& text(std::string_view key, std::string_view value);
  JsonBuilder& integer(std::string_view key, std::int64_t value);
  JsonBuilder& flag(std::string_view key, bool value);
  JsonBuilder& object(std::string_view key, const JsonBuilder& value);

  /// On one line, with no line end.
  [[nodiscard]] std::string dump() const;

 private:
  std::unique_ptr<nlohmann::ordered_json> json_;
};

}  // namespace ttyplc
