#include "devices/melsec/protocols/places.hpp"

#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"

namespace ttyplc::melsec {
namespace {

using Resolved = tl::expected<Span, Refusal>;

template <class... Args>
Resolved refuse(Nak code, fmt::format_string<Args...> why, Args&&... args) {
  return tl::unexpected(Refusal{code, fmt::format(why, std::forward<Args>(args)...)});
}

Resolved device_span(Device device, Span span, unsigned devices,
                     const CpuParameters& cpu_parameters) {
  const auto fits = check_span(device, devices, cpu_parameters.file_registers);
  if (!fits) return refuse(Nak::character_area, "{}", fits.error());
  span.label = device.name();
  return span;
}

Resolved resolve_bits(Device device, unsigned count, const CpuParameters& cpu_parameters) {
  if (!device.is_bit()) {
    return refuse(Nak::character_area, "{} is a word, and this command is for bits", device.name());
  }
  const Bit first = device.area->bit(device.number);
  return device_span(device, {Space::device_bits, first.index, count}, count, cpu_parameters);
}

Resolved resolve_words(const Command& command, Device device, unsigned count,
                       const CpuParameters& cpu_parameters) {
  const Span span{Space::device_words, device.area->word(device.number).index, count};
  if (!device.is_bit()) return device_span(device, span, count, cpu_parameters);

  if (const unsigned past = (device.number - device.area->first) % bits_per_word; past != 0) {
    return refuse(Nak::character_area, "a word of bits cannot start at {}: its word starts at {}",
                  device.name(), Device{device.area, device.number - past}.name());
  }
  if (count > command.limit_on_bit_devices) {
    return refuse(Nak::character_area, "the count is {}, and on bit devices {} takes 1 to {}",
                  count, command.name, command.limit_on_bit_devices);
  }
  return device_span(device, span, count * bits_per_word, cpu_parameters);
}

Resolved resolve_device(const Command& command, std::string_view place, unsigned count,
                        const CpuParameters& cpu_parameters) {
  const auto device = parse_device(cpu_parameters.profile, place);
  if (!device) return refuse(Nak::character_area, "{}", device.error());
  return command.space == Space::device_bits
             ? resolve_bits(*device, count, cpu_parameters)
             : resolve_words(command, *device, count, cpu_parameters);
}

std::optional<unsigned> padded_decimal(std::string_view digits) {
  while (digits.starts_with(' ')) digits.remove_prefix(1);
  return parse_digits(digits, 10);
}

/// 12R8190; from block 100 up, the block's third digit takes the R's place.
Resolved resolve_file_register(const Command& command, std::string_view place, unsigned count,
                               const CpuParameters& cpu_parameters) {
  const auto block = padded_decimal(place.substr(0, place[2] == 'R' ? 2 : 3));
  const auto number = padded_decimal(place.substr(3));
  if (!block || !number || (place[2] != 'R' && *block < 100)) {
    return refuse(Nak::character_area, "{} is not a block and a register, as 12R8190 is",
                  quote(place));
  }
  if (*block == 0)
    return resolve_words(command, {&cpu_parameters.profile.r, *number}, count, cpu_parameters);
  if (*block > cpu_parameters.extension_blocks) {
    return refuse(Nak::character_area, "there is no block {}: the last is {}", *block,
                  cpu_parameters.extension_blocks);
  }
  if (*number + count > CpuParameters::block_size) {
    return refuse(Nak::character_area, "that reaches R{}, and a block ends at R{}",
                  *number + count - 1, CpuParameters::block_size - 1);
  }
  return Span{Space::file_registers, (*block * CpuParameters::block_size) + *number, count,
              fmt::format("{:02}R{}", *block, *number)};
}

/// The valid addresses of a memory that has no devices in it.
struct Addresses {
  std::string_view name;
  unsigned size;
  Nak beyond = Nak::character_area;
  unsigned first = 0;
};

Addresses addresses_of(Space space, const CpuParameters& cpu_parameters) {
  switch (space) {
    case Space::link_buffer: return {"buffer address", BufferMemory::size_in_words};
    case Space::module_buffer:
      return {.name = "buffer byte",
              .size = BufferMemory::size_in_bytes,
              .first = BufferMemory::first_byte_address};
    case Space::main_program:
      return {"main program step", cpu_parameters.main_steps, Nak::step_number};
    case Space::sub_program: return {"subprogram step", cpu_parameters.sub_steps, Nak::step_number};
    case Space::main_microcomputer:
      return {"main microcomputer byte", CpuParameters::microcomputer_bytes};
    case Space::sub_microcomputer:
      return {"sub microcomputer byte", CpuParameters::microcomputer_bytes};
    case Space::comments: return {"comment byte", CpuParameters::comment_bytes};
    default: return {"parameter byte", CpuParameters::parameter_bytes};
  }
}

Resolved resolve_address(Space space, std::string_view place, unsigned count,
                         const CpuParameters& cpu_parameters) {
  const auto address = parse_digits(place, 16);
  if (!address) return refuse(Nak::character_area, "the address {} is not hex", quote(place));
  if ((space == Space::sub_program || space == Space::sub_microcomputer) &&
      cpu_parameters.sub_steps == 0) {
    return refuse(Nak::step_number, "the CPU's parameters give it no subprogram");
  }

  const Addresses addresses = addresses_of(space, cpu_parameters);
  Span span{space, *address - addresses.first, count,
            fmt::format("{} {:X}H", addresses.name, *address)};
  const unsigned end = is_set_values(span) ? 0x10000 : addresses.first + addresses.size;
  if (*address < addresses.first || *address + count > end) {
    return refuse(addresses.beyond, "that is {}s {:X}H to {:X}H, and there are only {:X}H to {:X}H",
                  addresses.name, *address, *address + count - 1, addresses.first, end - 1);
  }
  return span;
}

}  // namespace

std::size_t place_width(Space space) {
  switch (space) {
    case Space::none: return 0;
    case Space::file_registers: return 7;
    case Space::device_bits:
    case Space::device_words:
    case Space::link_buffer:
    case Space::module_buffer:
    case Space::parameters: return 5;
    default: return 4;
  }
}

Resolved resolve_place(const Command& command, std::string_view place, unsigned count,
                       const CpuParameters& cpu_parameters) {
  switch (command.space) {
    case Space::device_bits:
    case Space::device_words: return resolve_device(command, place, count, cpu_parameters);
    case Space::file_registers: return resolve_file_register(command, place, count, cpu_parameters);
    default: return resolve_address(command.space, place, count, cpu_parameters);
  }
}

bool is_in_file_registers(const Span& span, const CpuProfile& cpu) {
  return span.space == Space::file_registers ||
         (span.space == Space::device_words && span.first >= cpu.r.start.index);
}

bool is_set_values(const Span& span) {
  return (span.space == Space::main_program || span.space == Space::sub_program) &&
         span.first >= CpuParameters::first_set_value;
}

}  // namespace ttyplc::melsec
