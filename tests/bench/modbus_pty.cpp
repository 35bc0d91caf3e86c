// A peer: libmodbus's RTU server, on a pty.

#include <array>
#include <cstdint>

#include <modbus/modbus.h>

#include "plain_pty.hpp"

int main(int argc, char** argv) {
  const int master = argc == 2 ? open_plain_pty(argv[1]) : -1;
  if (master < 0) return 2;
  modbus_t* server = modbus_new_rtu(argv[1], 19200, 'N', 8, 1);
  modbus_set_slave(server, 1);
  modbus_set_socket(server, master);
  modbus_mapping_t* registers = modbus_mapping_new(0, 0, 100, 0);
  std::array<std::uint8_t, MODBUS_RTU_MAX_ADU_LENGTH> request{};
  for (int size = 0; (size = modbus_receive(server, request.data())) > 0;) {
    modbus_reply(server, request.data(), size, registers);
  }
  return 1;
}
