#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "sim/engine/world.hpp"
#include "sim/play/review/finding.hpp"
#include "sim/play/review/host_account.hpp"
#include "sim/play/review/shared_words.hpp"
#include "sim/play/review/torn_values.hpp"

namespace ttyplc {

/// Reads a journal, and finds the hosts' bugs that show with no rule and no fault. It puts each
/// finding in the journal, once. Its memory does not grow with the length of the run.
class Review {
 public:
  /// Both must outlive this, and the history may get no entries after this has ended.
  Review(const WorldSpec& world, JournalHistory& history);
  Review(const Review&) = delete;
  Review& operator=(const Review&) = delete;

  // What only a port can see.
  void on_wrong_settings(Instant time, std::string port, std::string text);
  void on_second_host(Instant time, std::string port, std::string text);

  /// Whether sample() has anything to do.
  [[nodiscard]] bool wants_samples() const { return !sampled_devices_.empty(); }
  /// Looks at the words that hosts have written back. The PLC may change them between two requests.
  void sample(World& world);
  /// Call at the end of the run.
  void conclude(World& world);

  /// With those that would be added if the run ended now.
  [[nodiscard]] std::vector<Finding> findings(World& world) const;
  /// Of the ports that have had requests.
  [[nodiscard]] std::vector<HostAccount> accounts() const;

 private:
  struct PortState {
    const DeviceSpec* device;
    HostAccountant accountant;
    TornValues torn_values;
    std::size_t line = 0;
    std::array<std::uint64_t, 16> recent_frames{};  ///< a ring of those that were carried out
    std::uint64_t carried_out = 0;
  };

  struct DeviceState {
    std::size_t first_port = 0;
    SharedWords shared_words;
    std::vector<Extent> wearing_memory;
    bool has_mapped_wear = false;
    std::map<std::pair<unsigned, unsigned>, unsigned> wearing_writes;  ///< by first and last bit
  };

  /// A line's stations share one host.
  struct LineState {
    bool has_served = false;
    std::uint64_t unanswered = 0;  ///< with no fault to blame
    std::vector<Record> first_unanswered;
    std::uint64_t last_frame = 0;
    int excused_requests = 0;  ///< after a fault, a host needs a few to get back in step
  };

  void see(const Record& record);
  void see_note(const Record& note);
  void see_on_line(const Record& frame, LineState& line);
  void see_access(const Record& frame, std::size_t device, PortState& port);
  void check_wear(const Record& frame, DeviceState& device);
  void report_conflicts(Instant time, std::size_t device);
  [[nodiscard]] std::vector<Finding> findings_at_end(World& world) const;

  [[nodiscard]] bool is_new(FindingKind kind, const std::string& port, unsigned place = 0);
  /// Those that the history still has, detached.
  [[nodiscard]] std::vector<Record> frames(std::initializer_list<std::uint64_t> numbers) const;
  void add(Finding finding);

  const WorldSpec& world_;
  JournalHistory& history_;
  std::vector<PortState> ports_;
  std::vector<DeviceState> devices_;
  std::vector<LineState> lines_;
  std::set<std::size_t> sampled_devices_;
  std::set<std::tuple<FindingKind, std::string, unsigned>> reported_;
  std::map<FindingKind, unsigned> counts_;
  std::vector<Finding> findings_;
  bool has_concluded_ = false;
};

}  // namespace ttyplc
