#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "devices/api/exchange.hpp"
#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/protocols/commands.hpp"

namespace ttyplc::melsec {

/// Carries out parsed requests for one unit of a rack. It knows nothing of frames.
class Service {
 public:
  Service(Rack& rack, std::size_t unit, bool allows_write_in_run)
      : rack_(rack),
        unit_index_(unit),
        unit_(rack.link_units.at(unit)),
        allows_write_in_run_(allows_write_in_run) {}

  [[nodiscard]] ServiceTime time_for(const Request& request) const;
  [[nodiscard]] RequestSummary summarize(const Request& request) const;
  /// The refusal, if the CPU's mode forbids the request.
  [[nodiscard]] std::optional<Refusal> check_mode(const Request& request) const;
  [[nodiscard]] Handled carry_out(const Request& request) const {
    return request.command->handle(*this, request);
  }

  // For the commands' handlers.
  [[nodiscard]] Rack& rack() const { return rack_; }
  [[nodiscard]] LinkUnit& unit() const { return unit_; }
  [[nodiscard]] std::size_t unit_index() const { return unit_index_; }
  [[nodiscard]] std::uint16_t get(Space space, unsigned cell) const {
    return space == Space::link_buffer ? unit_.buffer.get(cell) : rack_.get(space, cell);
  }
  void set(Space space, unsigned cell, std::uint16_t value) const {
    space == Space::link_buffer ? unit_.buffer.set(cell, value) : rack_.set(space, cell, value);
  }

 private:
  /// The request's own spans, or those of the monitor list that it reads.
  [[nodiscard]] const std::vector<Span>& spans_of(const Request& request) const;

  Rack& rack_;
  std::size_t unit_index_;
  LinkUnit& unit_;
  bool allows_write_in_run_;
};

}  // namespace ttyplc::melsec
