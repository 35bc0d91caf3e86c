#include "devices/melsec/program/family.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {
namespace {

std::string_view on_fx(const Operand& operand) {
  const unsigned last = operand.device.number + operand.width(1) - 1;
  if ((operand.is(AreaKind::x) || operand.is(AreaKind::y)) && last >= 8)
    return "is octal there, and hex here";
  if (operand.is(AreaKind::s)) return "is a step relay there, and another name for M here";
  if (operand.is(AreaKind::tn) && last >= 246) return "is a retentive timer there";
  if (operand.is(AreaKind::cn) && last >= 200) return "is a 32-bit counter there";
  return "";
}

std::string_view of_timer(unsigned number, bool is_fast_there, const TimerRanges& here) {
  if (number >= here.first_retentive) return "is a plain timer there, and retentive here";
  if (is_fast_there == (number >= here.first_fast)) return "";
  return is_fast_there ? "ticks in 10 ms there, and in 100 ms here. See fast_timers"
                       : "ticks in 100 ms there, and in 10 ms here. See fast_timers";
}

std::string_view on_q(const Operand& operand) {
  if (operand.is(AreaKind::l) || operand.is(AreaKind::s))
    return "is a relay of its own there, and another name for M here";
  if (operand.is(AreaKind::special_m) || operand.is(AreaKind::special_d))
    return "is a plain device there, and a special one here";
  return "";
}

}  // namespace

Result<Family> Family::named(std::string_view cpu, const CpuProfile& own,
                             const TimerRanges& timers) {
  const std::string name = upper(cpu);
  if (name.empty() || name.starts_with('A') || name.find("A MODE") != std::string::npos)
    return Family(Kind::a, cpu, own, timers);
  if (name.starts_with("FX")) return Family(Kind::fx, cpu, own, timers);
  if (name.starts_with('Q') || name.starts_with("LCPU")) return Family(Kind::q, cpu, own, timers);
  return failure("this file is for {}, and the {} runs A-series programs", quote(cpu), own.name);
}

std::string Family::difference(std::string_view operand) const {
  const auto parsed = parse_operand(*own_, operand, own_->r.count);
  if (kind_ == Kind::a || !parsed) return "";
  std::string_view what = kind_ == Kind::fx ? on_fx(*parsed) : on_q(*parsed);
  if (const unsigned number = parsed->device.number; what.empty() && parsed->is(AreaKind::tn))
    what = of_timer(number, kind_ == Kind::fx && number >= 200, timers_);
  return what.empty() ? "" : fmt::format("{} {}", printable(operand), what);
}

std::string Family::difference(const Statement& statement) const {
  const auto mnemonic = find_mnemonic(statement.mnemonic);
  const std::string_view name = mnemonic ? mnemonic->form->name : "";
  if (kind_ == Kind::fx && name == "RET") return "RET ends a step ladder there, and a CALL here";
  if (kind_ == Kind::fx && (name == "FROM" || name == "TO"))
    return "modules go by their order there, and by their I/O numbers here";
  if (kind_ == Kind::q && name == "ASC") return "ASC turns a number into text there";
  for (const std::string& operand : statement.operands) {
    if (std::string what = difference(operand); !what.empty()) return what;
  }
  return "";
}

std::string Family::blame(const std::string& why) const {
  return kind_ == Kind::a ? why : fmt::format("this file is for {}: {}", printable(cpu_), why);
}

std::string_view Family::special_device_hint(const Statement& statement,
                                             std::string_view why) const {
  for (const std::string& operand : statement.operands) {
    const std::string name = upper(operand);
    if (name.size() < 3 || !is_decimal(name.substr(2)) || why.find(name) == std::string_view::npos)
      continue;
    if (kind_ != Kind::q && name.size() == 5 && (name.starts_with("M8") || name.starts_with("D8")))
      return ". That is an FX's special device: here M9036 is always on, and M9038 the first scan";
    if (kind_ != Kind::fx && (name.starts_with("SM") || name.starts_with("SD")))
      return ". That is a Q CPU's special device: here M9036 is always on, and M9038 the first "
             "scan";
  }
  return "";
}

}  // namespace ttyplc::melsec
