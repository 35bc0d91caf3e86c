#include "sim/scenario/document_writer.hpp"

#include <yaml-cpp/emitter.h>

namespace ttyplc {
namespace {

/// The approximate width of the node if it is written on one line.
std::size_t width_of(const Node& node) {
  std::size_t width = node.text.size() + 2;
  for (const auto& item : node.items) width += width_of(*item);
  for (const Entry& entry : node.entries) width += entry.name.size() + 2 + width_of(*entry.value);
  return width;
}

void emit(YAML::Emitter& out, const Node& node, int depth) {
  constexpr std::size_t widest_line = 120;
  if (depth >= 2 && width_of(node) <= widest_line) out << YAML::Flow;
  switch (node.kind) {
    case Node::Kind::empty: out << YAML::Null; break;
    case Node::Kind::scalar: out << node.text; break;
    case Node::Kind::list:
      out << YAML::BeginSeq;
      for (const auto& item : node.items) emit(out, *item, depth + 1);
      out << YAML::EndSeq;
      break;
    case Node::Kind::map:
      out << YAML::BeginMap;
      for (const Entry& entry : node.entries) {
        out << YAML::Key << entry.name << YAML::Value;
        emit(out, *entry.value, depth + 1);
      }
      out << YAML::EndMap;
      break;
  }
}

}  // namespace

std::string to_yaml(const Node& root) {
  YAML::Emitter out;
  emit(out, root, 0);
  return std::string(out.c_str()) + '\n';
}

std::string to_yaml_line(const Node& node) {
  YAML::Emitter out;
  out << YAML::Flow;
  emit(out, node, 0);
  return out.c_str();
}

}  // namespace ttyplc
