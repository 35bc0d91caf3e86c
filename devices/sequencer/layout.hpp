#pragma once

#include <cstdint>
#include <string_view>

#include "devices/api/wiring.hpp"

// The layout in Memory of the sequencer's terminals, state, display and EEPROM, and their
// addresses.
namespace ttyplc::sequencer {

inline constexpr unsigned terminal_count = 8;
inline constexpr unsigned display_width = 16;
inline constexpr unsigned eeprom_size = 256;

enum class Key : std::uint8_t { up, down, enter, back };

inline constexpr Word inputs{0};
inline constexpr Word analog_input{1};
inline constexpr Word keys{2};
inline constexpr Word outputs{3};
inline constexpr Word step_number{4};
inline constexpr Word cycle_count{5};
inline constexpr Word status{6};
inline constexpr Word display{7};  ///< two lines, with two characters in each word
inline constexpr Word eeprom = display + display_width;  ///< a byte in each word
inline constexpr std::size_t memory_words = (eeprom + eeprom_size).index;

inline constexpr Bit running = bit_of(status, 0);
inline constexpr Bit timed_out = bit_of(status, 1);

Result<Address> locate(std::string_view text, unsigned offset);
void name_points(Wiring& wiring);

}  // namespace ttyplc::sequencer
