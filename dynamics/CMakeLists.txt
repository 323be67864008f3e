set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
option(MIZZLE_MPI "Share a run among the processes that mpirun starts" ${MPI_CXX_FOUND})

add_library(mizzle_dynamics STATIC $<TARGET_OBJECTS:mizzle_simd>
  analytic_flows.cpp communicator.cpp face_fluxes.cpp flow.cpp halo.cpp launch.cpp mpdata.cpp
  mpdata_flow.cpp mpdata_passes.cpp recorded_flow.cpp relaxation.cpp slab_flow.cpp tracers.cpp)
mizzle_target(mizzle_dynamics)
mizzle_batch(mizzle_dynamics)
target_link_libraries(mizzle_dynamics PRIVATE fmt::fmt OpenMP::OpenMP_CXX)

if(MIZZLE_MPI)
  find_package(MPI REQUIRED COMPONENTS CXX)
  target_sources(mizzle_dynamics PRIVATE transport_mpi.cpp)
  target_link_libraries(mizzle_dynamics PRIVATE MPI::MPI_CXX)
  # How tests start ranks: on this machine only, even as root or with too few cores.
  # Follow it with -n RANKS and the program.
  execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE launcher ERROR_QUIET)
  set(mpirun ${MPIEXEC_EXECUTABLE})
  if(launcher MATCHES "Open ?(MPI|RTE)")
    list(APPEND mpirun --oversubscribe --allow-run-as-root --bind-to none
         --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none
         --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1)
  elseif(launcher MATCHES "HYDRA")
    list(APPEND mpirun -launcher fork -hosts localhost -genv UCX_TLS self,sm)
  endif()
else()
  target_sources(mizzle_dynamics PRIVATE transport_none.cpp)
  set(mpirun "")
endif()
set(MIZZLE_MPIRUN "${mpirun}" CACHE INTERNAL "The command that starts the ranks of a test")
