#pragma once

namespace mizzle::model {

inline constexpr const char* version = MIZZLE_VERSION;

}  // namespace mizzle::model
