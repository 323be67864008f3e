#include "model/commands.hpp"
namespace mizzle::model {
int validate_command(const io::CommandLine&, dynamics::Communicator&) { return 1; }
}  // namespace mizzle::model
