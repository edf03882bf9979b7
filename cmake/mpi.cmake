# Finds the MPI that PETSc was built with, which need not be the first on PATH. Also sets MPI_HDF5_MODULES, the
# names under which pkg-config may know an HDF5 that suits it.
file(STRINGS ${PETSC_CONF} mpi_lines REGEX "define PETSC_HAVE_(OMPI_MAJOR_VERSION|MPICH_NUMVERSION|MPIUNI) ")
if(mpi_lines MATCHES MPIUNI)
  message(FATAL_ERROR "pseudodiff needs a PETSc with MPI. Configure PETSc with --download-mpich, or with your MPI.")
elseif(mpi_lines MATCHES OMPI)
  set(flavour openmpi)
elseif(mpi_lines MATCHES MPICH)
  set(flavour mpich)
endif()

pkg_get_variable(petsc_compiler PETSc ccompiler)
list(FILTER petsc_compiler INCLUDE REGEX "(^|/)mpi[^/]*$")
find_path(petsc_mpi_headers mpi.h PATHS ${PETSC_INCLUDE_DIRS} NO_DEFAULT_PATH NO_CACHE)
if(IS_ABSOLUTE "${petsc_compiler}")
  set(MPI_C_COMPILER ${petsc_compiler} CACHE FILEPATH "The compiler wrapper of PETSc's MPI")
elseif(petsc_compiler)
  # Debian has a wrapper for each MPI beside the default one.
  find_program(MPI_C_COMPILER NAMES ${petsc_compiler}.${flavour} ${petsc_compiler} NAMES_PER_DIR
               HINTS ${petsc_root}/bin REQUIRED)
elseif(petsc_mpi_headers)
  find_program(MPI_C_COMPILER mpicc PATHS ${petsc_mpi_headers}/../bin NO_DEFAULT_PATH)
endif()
if(IS_ABSOLUTE "${MPI_C_COMPILER}")
  if(NOT EXISTS ${MPI_C_COMPILER})
    message(FATAL_ERROR "PETSc was built with ${MPI_C_COMPILER}, which is missing. "
                        "Load that MPI, or name its wrapper with -DMPI_C_COMPILER.")
  endif()
  get_filename_component(mpi_programs ${MPI_C_COMPILER} DIRECTORY)
  find_program(MPIEXEC_EXECUTABLE NAMES mpiexec.${flavour} mpiexec PATHS ${mpi_programs} NO_DEFAULT_PATH)
endif()
find_package(MPI REQUIRED COMPONENTS C)

# The system's parallel HDF5 would load the system's MPI beside any other.
set(MPI_HDF5_MODULES hdf5)
if(flavour AND mpi_programs MATCHES "^(/usr)?/bin$")
  list(PREPEND MPI_HDF5_MODULES hdf5-${flavour})
endif()
