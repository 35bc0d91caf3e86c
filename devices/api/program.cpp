#include "devices/api/program.hpp"

#include "base/text.hpp"

namespace ttyplc {

std::string Statement::text() const {
  return operands.empty() ? mnemonic : mnemonic + ' ' + join(operands, " ");
}

}  // namespace ttyplc
