// libserialport. Usage: libserialport_host PORT BAUD STOP_BITS REQUEST

#include <libserialport.h>

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>

namespace {

void check(bool is_well, const char* what) {
  if (is_well) return;
  std::cerr << what << " failed\n";
  std::exit(1);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  constexpr unsigned timeout_ms = 20'000;
  const std::string request = argv[4];
  sp_port* port = nullptr;
  check(sp_get_port_by_name(argv[1], &port) == SP_OK, "finding the port");
  for (int visit = 0; visit < 2; ++visit) {
    check(sp_open(port, SP_MODE_READ_WRITE) == SP_OK, "opening");
    check(sp_set_baudrate(port, std::stoi(argv[2])) == SP_OK && sp_set_bits(port, 7) == SP_OK &&
              sp_set_parity(port, SP_PARITY_EVEN) == SP_OK &&
              sp_set_stopbits(port, std::stoi(argv[3])) == SP_OK,
          "setting up");

    check(sp_blocking_write(port, request.data(), request.size(), timeout_ms) > 0, "writing");
    check(sp_drain(port) == SP_OK, "draining");
    for (char byte = 0; byte != request.back(); std::putchar(byte))
      check(sp_blocking_read(port, &byte, 1, timeout_ms) == 1, "reading");
    sp_close(port);
  }
  sp_free_port(port);
}
