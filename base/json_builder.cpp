#include "base/json_builder.hpp"

#include "base/json.hpp"

namespace ttyplc {

JsonBuilder::JsonBuilder() : json_(std::make_unique<Json>(Json::object())) {}
JsonBuilder::JsonBuilder(const JsonBuilder& other) : json_(std::make_unique<Json>(*other.json_)) {}
JsonBuilder::~JsonBuilder() = default;

JsonBuilder& JsonBuilder::operator=(const JsonBuilder& other) {
  if (this != &other) *json_ = *other.json_;
  return *this;
}

JsonBuilder& JsonBuilder::text(std::string_view key, std::string_view value) {
  (*json_)[std::string(key)] = value;
  return *this;
}

JsonBuilder& JsonBuilder::integer(std::string_view key, std::int64_t value) {
  (*json_)[std::string(key)] = value;
  return *this;
}

JsonBuilder& JsonBuilder::flag(std::string_view key, bool value) {
  (*json_)[std::string(key)] = value;
  return *this;
}

JsonBuilder& JsonBuilder::object(std::string_view key, const JsonBuilder& value) {
  (*json_)[std::string(key)] = *value.json_;
  return *this;
}

std::string JsonBuilder::dump() const { return to_one_line(*json_); }

}  // namespace ttyplc
