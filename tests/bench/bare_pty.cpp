// The floor: a blocking loop that answers every line with the same reply, and loads only libc.

#include <array>
#include <string_view>

#include "plain_pty.hpp"

int main(int argc, char** argv) {
  const int master = argc == 3 ? open_plain_pty(argv[1]) : -1;
  if (master < 0) return 2;
  const std::string_view reply = argv[2];
  std::array<char, 256> request{};
  for (ssize_t size = 0; (size = read(master, request.data(), request.size())) > 0;) {
    if (request[static_cast<std::size_t>(size) - 1] != '\n') continue;
    if (write(master, reply.data(), reply.size()) < 0) return 1;
  }
  return 0;
}
