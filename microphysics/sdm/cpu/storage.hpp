#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace mizzle::sdm::cpu {

/// An array in host memory, aligned for vectors. It is not initialised, so a page is placed near
/// the thread that first writes it, and slack that is never used costs nothing.
template <class T>
class Storage {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Storage() = default;

  explicit Storage(std::size_t size) : size_(size) {
    constexpr std::size_t cache_line = 64;
    const std::size_t bytes = (size * sizeof(T) / cache_line + 1) * cache_line;
    data_.reset(static_cast<T*>(::operator new (bytes, std::align_val_t{cache_line})));
  }

  [[nodiscard]] T* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return data_ ? size_ : 0; }

  /// Makes room for `count` values, with slack, and returns them. Growing loses the old ones.
  T* room_for(std::size_t count) {
    if (size() < count) *this = Storage(count + count / 8 + 1024);
    return data();
  }

 private:
  struct Free {
    void operator()(T* data) const { ::operator delete (data, std::align_val_t{64}); }
  };

  std::unique_ptr<T, Free> data_;
  std::size_t size_ = 0;
};

}  // namespace mizzle::sdm::cpu
