#include "devices/api/protocol.hpp"

namespace ttyplc {

HostAdvice no_protocol_advice() {
  return {"no-protocol", {"--format no-protocol"}, "OK<CR><LF>", false};
}

Received receive_frame(Cable& cable, Framer& framer) {
  constexpr std::size_t max_bytes = 512;  // a port that babbles must not hold a host for ever

  struct EndWatcher final : Framer::Listener {
    std::optional<Frame::Kind> end;

    void on_frame(Frame frame) override {
      if (frame.kind == Frame::Kind::message || frame.kind == Frame::Kind::cut_off)
        end = frame.kind;
    }
  } watcher;

  std::string bytes;
  while (!watcher.end && bytes.size() < max_bytes) {
    const auto byte = cable.receive();
    if (!byte) break;
    bytes += *byte;
    framer.push({*byte}, watcher);
  }
  return {bytes, watcher.end == Frame::Kind::message};
}

}  // namespace ttyplc
