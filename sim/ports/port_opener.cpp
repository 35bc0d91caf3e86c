#include <sys/resource.h>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/pty_link.hpp"
#include "sim/ports/port_kinds.hpp"

namespace ttyplc {
namespace {

/// One for all ptys, since a user may have only so many inotify instances.
struct Watching {
  explicit Watching(io::Loop& loop) : events(loop, watcher.descriptor()) { watch(); }

  void watch() {
    events.when_readable([this] {
      watcher.drain();
      watch();
    });
  }

  io::OpenWatcher watcher;
  io::Readiness events;
};

class Opener final : public PortOpener {
 public:
  explicit Opener(io::Loop& loop) : loop_(loop) {}

  std::unique_ptr<Port> open(const LineSpec& line, Port::Listener& listener) override {
    const PortSpec& spec = line.port;
    if (spec.kind == PortSpec::Kind::serial) return open_adapter_port(loop_, spec, listener);
    if (spec.kind != PortSpec::Kind::pty) return open_network_port(loop_, spec, listener);
    if (!watching_) watching_ = std::make_unique<Watching>(loop_);
    return open_pty_port(loop_, watching_->watcher,
                         spec.path.empty() ? io::prepare_default_link_path(line.owner)
                                           : std::filesystem::path(spec.path),
                         listener);
  }

 private:
  io::Loop& loop_;
  std::unique_ptr<Watching> watching_;
};

}  // namespace

std::unique_ptr<PortOpener> make_port_opener(io::Loop& loop) {
  return std::make_unique<Opener>(loop);
}

void raise_file_limit_for_ports(std::size_t count) {
  constexpr rlim_t for_each_port = 3;  // a pty's two ends, and the claim on its link
  constexpr rlim_t for_the_rest = 16;
  constexpr rlim_t for_callers = 128;
  const rlim_t needed = (count * for_each_port) + for_the_rest;
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= needed + for_callers) return;
  if (limit.rlim_max < needed) {
    throw UserError(
        "with {} this needs {} open files, and the limit is {}. Raise it with `ulimit -n {}`, or a "
        "service's LimitNOFILE",
        counted(count, "port"), needed, limit.rlim_max, needed + for_callers);
  }
  limit.rlim_cur = std::min(limit.rlim_max, needed + for_callers);
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace ttyplc
