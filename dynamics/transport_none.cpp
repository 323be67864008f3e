// Takes the place of transport_mpi.cpp in a build without MPI.
#include "dynamics/communicator.hpp"
#include "dynamics/transport.hpp"

namespace mizzle::dynamics {

bool built_with_mpi() { return false; }

std::unique_ptr<Transport> start_transport() { return nullptr; }

}  // namespace mizzle::dynamics
