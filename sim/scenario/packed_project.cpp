#include "sim/scenario/packed_project.hpp"

extern "C" {
#include <libdynamite.h>
}

#include "sim/scenario/source.hpp"

namespace ttyplc {
namespace {

struct Streams {
  std::string_view packed;
  std::string text;
  bool is_too_long = false;
};

std::size_t read_packed(void* buffer, std::size_t size, void* cookie) {
  std::string_view& packed = static_cast<Streams*>(cookie)->packed;
  const std::size_t taken = packed.copy(static_cast<char*>(buffer), size);
  packed.remove_prefix(taken);
  return taken;
}

std::size_t write_text(void* buffer, std::size_t size, void* cookie) {
  Streams& streams = *static_cast<Streams*>(cookie);
  streams.is_too_long = streams.text.size() + size > (largest_file_mib << 20U);
  if (streams.is_too_long) return 0;
  streams.text.append(static_cast<const char*>(buffer), size);
  return size;
}

}  // namespace

/// The first byte says that literals are not coded, and the second gives the dictionary's size.
bool is_packed(std::string_view bytes) {
  return bytes.size() > 2 && bytes[0] == 0 && bytes[1] >= 4 && bytes[1] <= 6;
}

Result<std::string> unpack(std::string_view bytes) {
  Streams streams{bytes};
  const DynamiteResult result = dynamite_explode(read_packed, write_text, &streams);
  // The library does not detect the end of its input, and keeps writing until it is stopped.
  if (streams.is_too_long && !streams.packed.empty())
    return failure("unpacked, it is over {} MiB", largest_file_mib);
  if (result != DYNAMITE_SUCCESS || streams.is_too_long || !streams.text.starts_with("CXProgVer"))
    return failure("it is packed as a .cxp is, and is cut short or damaged");
  return std::move(streams.text);
}

}  // namespace ttyplc
