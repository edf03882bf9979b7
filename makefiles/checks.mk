# The Debian package, and checks that are too slow for `make test`.
.PHONY: deb check-packages check-generated check-sanitizers

deb:
	$(call compile)
	cpack --config $(BUILD)/CPackConfig.cmake -B $(BUILD)

check-packages: packages-test build
	PSEUDODIFF_BUILD=$(abspath $(BUILD)) MPIEXEC=mpiexec OMPI_MCA_rmaps_base_oversubscribe=1 \
	  /usr/bin/python3 -B -m pytest -q -p no:cacheprovider tests/install/check_packages.py

# A thousand generated problems, or those of SEEDS=first,end. AGAINST lists other builds to time beside this one.
check-generated: packages-test build
	/usr/bin/python3 -B tests/generated/check.py $(BUILD) --jobs $(JOBS) $(if $(SEEDS),--seeds $(SEEDS)) \
	  --against $(AGAINST)

# MPI keeps memory until exit, so leaks are left to PETSc's -malloc_debug. The suites left out load the
# library into programs that are built without the sanitizers.
SANITIZE := -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
check-sanitizers: BUILD := build-sanitizers
check-sanitizers: packages-test
	$(call compile,-DPSEUDODIFF_TESTS=ON -DPSEUDODIFF_WERROR=OFF -DCMAKE_CXX_FLAGS_RELEASE=-O1 \
	  -DCMAKE_C_FLAGS="$(SANITIZE)" -DCMAKE_CXX_FLAGS="$(SANITIZE)" $(CMAKE_OPTIONS))
	ASAN_OPTIONS=detect_leaks=0 PETSC_OPTIONS=-malloc_debug \
	  ctest --test-dir $(BUILD) --output-on-failure -j $(JOBS) -E "test_installed|test_other_petsc"
