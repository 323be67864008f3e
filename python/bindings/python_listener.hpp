// Lets Python hear of a run that goes on without the GIL, and stop it.
#pragma once

#include <exception>

#include "python/bindings/to_python.hpp"

namespace mizzle::python {

class PythonListener final : public model::Listener {
 public:
  /// `watcher` is a mizzle.watching.Watcher. Records are added to `history`, if there is one.
  explicit PythonListener(nb::handle watcher, History* history = nullptr)
      : watcher_(watcher), history_(history) {}

  void insist(const std::string& line) override { warn(line); }
  void warn(const std::string& warning) override;
  void before_steps(std::int64_t step, std::int64_t last_step) override;
  int stop_request() override;
  [[nodiscard]] bool wants_values() const override { return history_ != nullptr; }
  void take(const model::Record& record) override;
  void after_step(std::int64_t step) override { step_ = step; }

  /// Raises what Python raised during the run, such as KeyboardInterrupt. Call it with the GIL.
  void raise_held() const;

 private:
  template <class Call>
  void call_python(const Call& call);

  nb::handle watcher_;
  History* history_;
  std::exception_ptr held_;
  std::int64_t first_step_ = 0;
  std::int64_t step_ = 0;
  std::int64_t last_step_ = 0;
  double last_call_ = model::wall_clock();
};

}  // namespace mizzle::python
