#include "microphysics/sdm/backends/cpu/storage.hpp"

#include <sys/mman.h>

#include <new>

namespace mizzle::sdm::cpu {

void* allocate_aligned(std::size_t bytes) {
  // Shuffles and sorts reach all over their arrays, which with small pages would miss the TLB.
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  constexpr std::size_t cache_line = 64;
  const std::size_t alignment = bytes >= huge_page / 2 ? huge_page : cache_line;
  const std::size_t size = (bytes / alignment + 1) * alignment;
  void* memory = std::aligned_alloc(alignment, size);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  // A hint, which may be refused. A large array leaves out its last page, which it only part fills.
  const std::size_t hinted = size > 2 * huge_page ? size - huge_page : size;
  if (alignment == huge_page) madvise(memory, hinted, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace mizzle::sdm::cpu
