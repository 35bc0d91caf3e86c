#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/pty_link.hpp"
#include "sim/io/system.hpp"
#include "sim/ports/port_kinds.hpp"

namespace ttyplc {
namespace {

class Opener final : public PortOpener {
 public:
  explicit Opener(io::Loop& loop) : loop_(loop) {}

  std::unique_ptr<Port> open(const LineSpec& line, Port::Listener& listener) override {
    const PortSpec& spec = line.port;
    if (spec.kind == PortSpec::Kind::serial) return open_adapter_port(loop_, spec, listener);
    if (spec.kind == PortSpec::Kind::udp) return open_udp_port(loop_, spec, listener);
    if (spec.kind != PortSpec::Kind::pty) return open_tcp_port(loop_, spec, listener);
    if (!pty_services_) pty_services_ = std::make_unique<PtyServices>(loop_);
    return open_pty_port(loop_, *pty_services_,
                         spec.path.empty() ? io::prepare_default_link_path(line.owner)
                                           : std::filesystem::path(spec.path),
                         listener);
  }

 private:
  io::Loop& loop_;
  std::unique_ptr<PtyServices> pty_services_;
};

}  // namespace

std::unique_ptr<PortOpener> make_port_opener(io::Loop& loop) {
  return std::make_unique<Opener>(loop);
}

void raise_file_limit_for_ports(std::size_t count) {
  constexpr std::size_t for_each_port = 3;  // a pty's two sides, and the lock on its link
  constexpr std::size_t for_the_rest = 16;
  constexpr std::size_t for_api_clients = 128;
  const std::size_t needed = (count * for_each_port) + for_the_rest;
  const std::size_t limit = io::raise_file_limit(needed + for_api_clients);
  if (limit < needed) {
    throw UserError(
        "with {} this needs {} open files, and the limit is {}. Raise it with `ulimit -n {}`, or a "
        "service's LimitNOFILE",
        counted(count, "port"), needed, limit, needed + for_api_clients);
  }
}

}  // namespace ttyplc
