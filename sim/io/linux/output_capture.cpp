#include "sim/io/linux/output_capture.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <array>
#include <cstdlib>
#include <utility>

#include "base/time.hpp"
#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

constexpr int max_reads_at_once = 16;

Descriptor opened(int descriptor) {
  if (descriptor < 0) throw UserError("cannot make a pseudo-terminal: {}", last_error());
  return Descriptor(descriptor);
}

Descriptor open_slave(int master) {
  unlockpt(master);
  return opened(::ioctl(master, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC));
}

}  // namespace

OutputCapture::OutputCapture(Loop& loop, OnOutput on_output)
    : on_output_(std::move(on_output)),
      master_(opened(::open("/dev/ptmx", O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK))),
      slave_(open_slave(master_.get())),
      next_turn_(loop),
      watcher_(loop, master_.get(), [this] {
        if (!is_resting_) read_and_rest();
      }) {
  const winsize size{.ws_row = 50, .ws_col = 200};
  ::ioctl(slave_.get(), TIOCSWINSZ, &size);
}

bool OutputCapture::read_some() {
  std::array<char, 4096> buffer;
  const ssize_t size = ::read(master_.get(), buffer.data(), buffer.size());
  if (size > 0) on_output_({buffer.data(), static_cast<std::size_t>(size)});
  return size > 0;
}

/// The rest slows down a program that prints without a pause, which would take a whole core.
void OutputCapture::read_and_rest() {
  int reads = 0;
  while (reads < max_reads_at_once && read_some()) ++reads;
  is_resting_ = reads > 0;
  if (is_resting_) next_turn_.at(WallClock::now() + 5ms, [this] { read_and_rest(); });
}

void OutputCapture::read_remaining() {
  for (int reads = 0; reads < max_reads_at_once && read_some();) ++reads;
}

}  // namespace ttyplc::io
