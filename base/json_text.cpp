#include "base/json_text.hpp"

#include "base/json.hpp"

namespace ttyplc {

std::string json_quoted(std::string_view text) { return to_one_line(text); }

}  // namespace ttyplc
