#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "devices/api/protocol.hpp"
#include "devices/api/tag.hpp"

// Reads and writes for `ttyplc host`, in any protocol, down to single bits of words.
namespace ttyplc::cli {

/// How words are typed and printed.
enum class Notation : char { plain, is_signed, hex, bcd };

struct HostReport {
  std::vector<std::string> lines;
  std::string failure;
};

using HostJob = std::function<HostReport(Cable&)>;

struct HostSetup {
  const Protocol& protocol;
  const Settings& settings;
  Notation notation;
};

Result<HostJob> prepare_read(const HostSetup& setup, std::string_view address, unsigned count);
Result<HostJob> prepare_write(const HostSetup& setup, std::string_view address,
                              const std::vector<std::string>& texts);
Result<HostJob> prepare_tag_read(const HostSetup& setup, const Tag& tag);
Result<HostJob> prepare_tag_write(const HostSetup& setup, const Tag& tag, std::string_view text);
Result<HostJob> prepare_send(const HostSetup& setup, std::string_view frame);

}  // namespace ttyplc::cli
