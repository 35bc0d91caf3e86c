#pragma once

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include <cstdlib>

/// The least that a yardstick needs: a raw pty with a link to it. Gives the master, or -1.
inline int open_plain_pty(const char* link) {
  const int master = posix_openpt(O_RDWR | O_NOCTTY);
  const char* node = master >= 0 && unlockpt(master) == 0 ? ptsname(master) : nullptr;
  if (node == nullptr) return -1;
  const int slave = open(node, O_RDWR | O_NOCTTY);
  termios settings{};
  tcgetattr(slave, &settings);
  cfmakeraw(&settings);
  tcsetattr(slave, TCSANOW, &settings);
  return symlink(node, link) == 0 ? master : -1;
}
