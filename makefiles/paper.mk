# The paper's tables and figures. PAPER takes the options of reproduce.py: PAPER="--parts spectra".
.PHONY: paper

paper: packages-test
	$(call compile,-DPSEUDODIFF_TESTS=ON)
	/usr/bin/python3 -B benchmarks/paper/reproduce.py --build $(BUILD) $(PAPER)
