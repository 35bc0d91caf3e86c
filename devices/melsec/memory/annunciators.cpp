#include "devices/melsec/memory/annunciators.hpp"

#include <algorithm>

namespace ttyplc::melsec {

std::span<std::uint16_t> AnnunciatorList::entries() const {
  // A host may have written anything to the count.
  const unsigned size = std::min<unsigned>(memory_.get(special_.annunciator_count), capacity);
  return memory_.words(special_.annunciator_list, size);
}

void AnnunciatorList::set_size(std::size_t size) {
  memory_.set(special_.annunciator_count, static_cast<unsigned>(size));
  memory_.set(special_.first_annunciator, memory_.get(special_.annunciator_list));
  memory_.set(special_.annunciator_on, size > 0);
}

void AnnunciatorList::add(unsigned number) {
  const std::span list = entries();
  if (list.size() == capacity || std::ranges::count(list, number) > 0) return;
  memory_.set(special_.annunciator_list + static_cast<unsigned>(list.size()), number);
  set_size(list.size() + 1);
}

void AnnunciatorList::remove(unsigned number) {
  const std::span list = entries();
  const auto freed = std::ranges::remove(list, number);
  if (freed.empty()) return;
  std::ranges::fill(freed, 0);
  set_size(list.size() - freed.size());
}

}  // namespace ttyplc::melsec
