// Linux's termios2, as Rust's serialport and Wine 10 use it. This never calls tcsetattr().
// Usage: termios2_host PORT BAUD STOP_BITS REQUEST

#include <asm/termbits.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

void check(bool is_well, const char* what) {
  if (is_well) return;
  std::perror(what);
  std::exit(1);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  const std::string request = argv[4];
  const tcflag_t format = CS7 | PARENB | (std::stoi(argv[3]) == 2 ? CSTOPB : 0);
  for (int visit = 0; visit < 2; ++visit) {
    const int port = open(argv[1], O_RDWR | O_NOCTTY);
    termios2 settings{.c_cflag = BOTHER | CREAD | CLOCAL | format};
    settings.c_ispeed = settings.c_ospeed = static_cast<speed_t>(std::stoi(argv[2]));
    settings.c_cc[VMIN] = 1;
    check(port >= 0 && ioctl(port, TCSETS2, &settings) == 0, "open");
    check(ioctl(port, TCGETS2, &settings) == 0 &&
              (settings.c_cflag & (CSIZE | PARENB | CSTOPB)) == format,
          "the port has not kept its settings");

    check(write(port, request.data(), request.size()) == std::ssize(request), "write");
    check(ioctl(port, TCSBRK, 1) == 0, "drain");
    for (char byte = 0; byte != request.back(); std::putchar(byte))
      check(read(port, &byte, 1) == 1, "read");
    close(port);
  }
}
