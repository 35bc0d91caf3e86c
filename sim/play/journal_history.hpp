#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine/journal.hpp"

namespace ttyplc {

/// One entry of the journal.
struct Record {
  std::uint64_t number = 0;  ///< from 1
  Instant time;
  std::string device;     ///< empty for the scenario as a whole
  std::string_view port;  ///< of a frame; it is a model's own text, which lasts for ever
  bool is_main_port = true;
  const DeviceSpec* spec = nullptr;  ///< of a frame's device; null if its meaning has its tags
  std::optional<Topic> topic;        ///< none for a frame
  std::string text;
  std::string_view finding;  ///< its name, if that is the topic
  Exchange exchange;

  [[nodiscard]] PortName port_name() const { return {device, port, is_main_port, spec}; }
  /// A copy that may outlive the scenario.
  [[nodiscard]] Record detached() const;
};

/// The journal: numbers its entries, remembers the latest, and passes each one on.
class JournalHistory final : public Journal {
 public:
  using Reader = std::function<void(const Record&)>;

  /// It must outlive this, or at least the last entry.
  void copy_to(Journal& journal) { copy_ = &journal; }
  /// Readers get each entry in the order in which they were added. The last may add findings.
  void read_with(Reader reader) { readers_.push_back(std::move(reader)); }

  void record(Instant time, const PortName& port, const Exchange& exchange) override;
  void record(Instant time, std::string_view device, Topic topic, std::string_view text) override;

  /// The name must last for ever.
  void record_finding(Instant time, std::string_view device, std::string_view name,
                      std::string_view text);

  /// Null if it is no longer remembered. It lasts until the next frame.
  [[nodiscard]] const Record* find_frame(std::uint64_t number) const {
    return frames_.find(number);
  }
  [[nodiscard]] std::uint64_t last_number() const { return last_number_; }
  /// Those that are still remembered, in order. They last until the next entry.
  [[nodiscard]] std::vector<const Record*> after(std::uint64_t number,
                                                 std::size_t max_frames = SIZE_MAX) const;
  /// The same, without the frames.
  [[nodiscard]] std::vector<const Record*> notes_after(std::uint64_t number) const {
    return after(number, 0);
  }
  /// They are detached.
  [[nodiscard]] std::vector<Record> last_frames(std::size_t count) const;

 private:
  /// Reuses its oldest entry, so that the strings need no new memory.
  class Ring {
   public:
    explicit Ring(std::size_t size) : size_(size) {}
    Record& next();
    [[nodiscard]] const Record* find(std::uint64_t number) const;
    /// The latest, of those after that number; the newest first.
    void collect(std::uint64_t after, std::size_t maximum, std::vector<const Record*>& into) const;

   private:
    std::size_t size_;
    std::size_t oldest_ = 0;
    std::vector<Record> records_;
  };

  Record& begin_entry(Ring& ring, Instant time, std::string_view device);

  // Two rings, so that many frames cannot push out the alarms, or the reverse.
  Ring frames_{2000};
  Ring others_{1000};
  std::uint64_t last_number_ = 0;
  Journal* copy_ = nullptr;
  std::vector<Reader> readers_;
};

}  // namespace ttyplc
