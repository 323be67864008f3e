#pragma once

#include <cstdint>
#include <memory>

#include "dynamics/flow.hpp"
#include "io/case.hpp"

namespace mizzle::model {

struct CaseFlow {
  std::unique_ptr<dynamics::Flow> flow;
  std::uint32_t checksum = 0;  ///< of the file, if it comes from one
};

/// The flow that a case asks for. Throws InputError.
CaseFlow flow_of(const io::Case& settings, const dynamics::Grid& grid);

}  // namespace mizzle::model
