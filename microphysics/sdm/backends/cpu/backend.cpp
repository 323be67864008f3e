#include "microphysics/sdm/backends/cpu/backend.hpp"

#include "microphysics/sdm/backends/cpu/batches.hpp"

namespace mizzle::sdm::cpu {

Backend::Backend()
    : workers_{omp_get_max_threads(), simd::chosen_instruction_set()}, scratch_(workers_.threads) {}

std::string Backend::description() const {
  return "cpu (" + std::to_string(scratch_.size()) +
         (scratch_.size() == 1 ? " thread, " : " threads, ") + name_of(workers_.set) + ")";
}

// A counting sort. Each part has a count for every key, so a short list is not worth sharing.
void Backend::sort(const SortJob& job, std::span<std::uint32_t> starts) {
  const std::size_t stride = groups_of(job.last_key + 1) * lanes;
  const std::size_t parts =
      std::clamp<std::size_t>(job.count / (stride + 2048), 1, workers_.threads);
  std::uint32_t* cursors = cursors_.room_for(parts * stride);
  const auto part_start = [job, parts](std::size_t part) { return job.count * part / parts; };

  workers_.share(parts, [=](std::size_t part, int /*thread*/) {
    std::uint32_t* sizes = cursors + part * stride;
    std::fill_n(sizes, stride, 0);
    const std::size_t end = part_start(part + 1);
    for (std::size_t i = part_start(part); i < end; ++i) ++sizes[job.keys[i]];
  });
  std::uint32_t total = 0;
  for (std::uint32_t key = 0; key <= job.last_key; ++key) {
    job.starts[key] = total;
    for (std::size_t part = 0; part < parts; ++part) {
      total += std::exchange(cursors[part * stride + key], total);
    }
  }
  workers_.share(parts, [=](std::size_t part, int /*thread*/) {
    std::uint32_t* next = cursors + part * stride;
    const std::size_t end = part_start(part + 1);
    in_batches(
        part_start(part), end, [=](std::size_t i) { return next[job.keys[i]]++; },
        [=](std::size_t i, std::uint32_t place) { job.sorted[place] = job.values[i]; });
  });
  download(starts, job.starts);
}

}  // namespace mizzle::sdm::cpu
