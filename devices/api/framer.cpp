#include "devices/api/framer.hpp"

#include "base/format.hpp"
#include "base/notation.hpp"
#include "devices/api/machine.hpp"

namespace ttyplc {

void drop_unfinished(Framer& framer, Logger& logger, std::string_view why) {
  struct Collector final : Framer::Listener {
    std::string bytes;

    void on_frame(Frame frame) override { bytes += frame.bytes; }
    [[nodiscard]] bool is_connected() const override { return false; }
  } dropped;

  framer.on_hang_up(dropped);
  if (!dropped.bytes.empty())
    logger.log(Severity::warning, fmt::format("{} is dropped: {}", spell(dropped.bytes), why));
}

}  // namespace ttyplc
