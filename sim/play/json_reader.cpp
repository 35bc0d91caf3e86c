#include "sim/play/json_reader.hpp"

#include <unordered_set>

#include "base/json.hpp"
#include "base/text.hpp"

namespace ttyplc {
namespace {

class Builder final : public nlohmann::json_sax<Json> {
 public:
  explicit Builder(const JsonLimits& limits) : limits_(limits) {}

  std::shared_ptr<const Node> root;
  std::string error_message;

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add_scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add_scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override {
    return add_scalar(std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return add_scalar(text);
  }
  bool string(string_t& text) override { return add_scalar(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::map); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    if (!count_text(name)) return false;
    if (!open_.back().keys.insert(lower(name)).second)
      return refuse(quote(name) + " is given twice");
    open_.back().node.entries.push_back({std::move(name)});
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return refuse(fmt::format("this is not JSON: it goes wrong at byte {}", position));
  }

 private:
  struct Open {
    Node node;
    std::unordered_set<std::string> keys;
  };

  bool refuse(std::string why) {
    error_message = std::move(why);
    return false;
  }

  bool count_text(std::string_view text) {
    text_bytes_ += text.size();
    return text_bytes_ <= limits_.text_bytes ||
           refuse(fmt::format("this has over {} KiB of text", limits_.text_bytes >> 10U));
  }

  bool open(Node::Kind kind) {
    open_.push_back({{.kind = kind}});
    return open_.size() <= max_levels ||
           refuse(fmt::format("this is over {} levels deep", max_levels));
  }

  bool close() {
    Node node = std::move(open_.back().node);
    open_.pop_back();
    return add(std::move(node));
  }

  bool add_scalar(std::string text) {
    return count_text(text) && add({.kind = Node::Kind::scalar, .text = std::move(text)});
  }

  bool add(Node node) {
    auto shared = std::make_shared<const Node>(std::move(node));
    if (open_.empty()) {
      root = std::move(shared);
    } else if (Node& parent = open_.back().node; parent.kind == Node::Kind::map) {
      parent.entries.back().value = std::move(shared);
    } else {
      parent.items.push_back(std::move(shared));
    }
    ++nodes_;
    return nodes_ <= limits_.values ||
           refuse(fmt::format("this has over {} values", limits_.values));
  }

  JsonLimits limits_;
  std::vector<Open> open_;
  std::size_t nodes_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace

Result<std::shared_ptr<const Node>> parse_json(std::string_view text, const JsonLimits& limits) {
  Builder builder(limits);
  if (Json::sax_parse(text, &builder)) return builder.root;
  return tl::unexpected(builder.error_message);
}

}  // namespace ttyplc
