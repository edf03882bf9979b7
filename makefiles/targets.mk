SCALAR ?= complex
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
BUILD := build$(if $(filter real,$(SCALAR)),-real)

# Open MPI refuses root without these, and containers run as root.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OPENBLAS_NUM_THREADS ?= 1

# $(call compile,OPTIONS). Unity builds halve the time of a first build.
define compile
cmake -S . -B $(BUILD) -G Ninja -DPSEUDODIFF_SCALAR=$(SCALAR) -DCMAKE_UNITY_BUILD=ON $(1)
cmake --build $(BUILD) -j $(JOBS)
endef

.PHONY: build library install-library demo test install benchmark clean

build:
	$(call compile)

# The plugin alone needs only PETSc and FFTW. It has a folder of its own, since `build` remembers the program.
library install-library: BUILD := $(BUILD)-library
library:
	$(call compile,-DPSEUDODIFF_PROGRAM=OFF)

install-library: library
	cmake --install $(BUILD) --prefix $(abspath $(PREFIX))

demo: packages-build
	$(call compile)
	$(BUILD)/bin/helmholtz -model aubry4 -output $(BUILD)/demo.png
	@echo "The picture is $(abspath $(BUILD)/demo.png)"

test: packages-test
	$(call compile,-DPSEUDODIFF_TESTS=ON)
	ctest --test-dir $(BUILD) --output-on-failure -j $(JOBS)

install:
	$(call compile,-DCMAKE_INSTALL_PREFIX=$(abspath $(PREFIX)))
	cmake --install $(BUILD)

# PARTS picks some of the tables, and DATA is the folder of the real models.
benchmark: packages-test build-release/build/bin/helmholtz
	$(call compile,-DPSEUDODIFF_TESTS=ON)
	/usr/bin/python3 -B benchmarks/performance.py --build $(BUILD) $(if $(DATA),--data $(DATA)) $(PARTS)

# The first release, which the benchmarks run beside this one.
build-release/build/bin/helmholtz: | packages-build
	mkdir -p build-release
	git archive cabd5cc | tar -x -C build-release
	$(MAKE) -C build-release build

clean:
	rm -rf build build-real build-library build-real-library build-release
