#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/time.hpp"

namespace ttyplc {

/// State as named pieces of text. A class lists its state once, in `serialize(Archive&)`, and that
/// one list both saves and loads it. The names are part of the formats that users store, so a
/// change to one needs a new version and a migration.
class Archive {
 public:
  using Fields = std::map<std::string, std::string>;

  /// A field is missing, or has a value that cannot be.
  struct Damage : std::runtime_error {
    using runtime_error::runtime_error;
  };

  /// The fields are sound, and are of something else.
  struct Mismatch : std::runtime_error {
    using runtime_error::runtime_error;
  };

  /// For saving.
  Archive() = default;
  /// For loading. The fields must outlive this.
  explicit Archive(const Fields& fields) : source_(&fields) {}

  [[nodiscard]] bool is_loading() const { return source_ != nullptr; }
  [[nodiscard]] Fields take() { return std::move(saved_); }
  /// Whether this is being loaded from a file that was stored before that field was added.
  [[nodiscard]] bool lacks(std::string_view name) const {
    return is_loading() && !source_->contains(path_ + std::string(name));
  }
  /// Keeps a field that files stored before it was added lack. For those it is as `T{}`.
  template <class T>
  void added(std::string_view name, T& value) {
    if (lacks(name)) {
      value = T{};
    } else {
      (*this)(name, value);
    }
  }
  void require(bool is_sound, std::string_view what) const;

  void operator()(std::string_view name, std::string& bytes);
  void operator()(std::string_view name, char& byte);
  void operator()(std::string_view name, double& value);
  void operator()(std::string_view name, std::uint64_t& value);
  void operator()(std::string_view name, Duration& span);
  void operator()(std::string_view name, Instant& time);
  /// Long runs of numbers, most of them zero.
  void operator()(std::string_view name, std::vector<std::uint64_t>& counts);
  void operator()(std::string_view name, std::span<std::uint16_t> words);

  /// A whole number or an enumerator, within its bounds.
  template <class T>
  void operator()(std::string_view name, T& value, T minimum, T maximum) {
    value = static_cast<T>(integer(name, static_cast<std::int64_t>(value),
                                   static_cast<std::int64_t>(minimum),
                                   static_cast<std::int64_t>(maximum)));
  }

  template <class T>
    requires std::is_integral_v<T>
  void operator()(std::string_view name, T& value) {
    (*this)(name, value, std::numeric_limits<T>::min(), std::numeric_limits<T>::max());
  }

  template <class T>
    requires requires(T& part, Archive& archive) { part.serialize(archive); }
  void operator()(std::string_view name, T& part) {
    within(name, [&] { part.serialize(*this); });
  }

  template <class T>
  void operator()(std::string_view name, std::optional<T>& maybe) {
    bool is_there = maybe.has_value();
    (*this)(std::string(name) + '?', is_there);
    if (is_there) {
      (*this)(name, maybe ? *maybe : maybe.emplace());
    } else {
      maybe.reset();
    }
  }

  /// A sequence. `serialize_item` gets each item and a name for it.
  template <class Items, class SerializeItem>
  void list(std::string_view name, Items& items, SerializeItem serialize_item) {
    within(name, [&] {
      const std::size_t size = count(items.size());
      if constexpr (requires { items.clear(); }) {
        if (is_loading()) items = Items(size);
      }
      require(size == items.size(), "count");
      for (std::size_t i = 0; i < size; ++i) serialize_item(std::to_string(i), items[i]);
    });
  }

  template <class Items>
  void list(std::string_view name, Items& items) {
    list(name, items, [this](std::string_view index, auto& item) { (*this)(index, item); });
  }

  template <class Key, class Value>
  void operator()(std::string_view name, std::map<Key, Value>& map) {
    std::vector<std::pair<Key, Value>> pairs(map.begin(), map.end());
    list(name, pairs, [this](const std::string& index, auto& pair) {
      (*this)(index + "/key", pair.first);
      (*this)(index, pair.second);
    });
    if (is_loading()) map = {pairs.begin(), pairs.end()};
  }

  /// What `serialize` lists goes under this name.
  template <class Serialize>
  void within(std::string_view name, Serialize serialize) {
    const std::size_t outer = path_.size();
    path_.append(name) += '/';
    serialize();
    path_.resize(outer);
  }

 private:
  [[nodiscard]] const std::string& load(std::string_view name) const;
  void save(std::string_view name, std::string text);
  std::int64_t integer(std::string_view name, std::int64_t value, std::int64_t minimum,
                       std::int64_t maximum);
  std::size_t count(std::size_t size);

  const Fields* source_ = nullptr;
  Fields saved_;
  std::string path_;
};

/// For things that cannot be assigned. With a fresh one as `from`, it is a restart.
template <class T>
void copy_state(T& from, T& to) {
  Archive saving;
  from.serialize(saving);
  const Archive::Fields fields = saving.take();
  Archive loading(fields);
  to.serialize(loading);
}

}  // namespace ttyplc
