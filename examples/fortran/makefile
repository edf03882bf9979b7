# make PETSC_DIR=... PREFIX=...
.DEFAULT_GOAL := poisson
PREFIX ?= /usr/local
include $(PETSC_DIR)/lib/petsc/conf/variables
include $(PETSC_DIR)/lib/petsc/conf/rules
include $(PREFIX)/share/pseudodiff/pseudodiff.mk

poisson: poisson.o
	$(FLINKER) -o $@ $^ $(PSEUDODIFF_LIB) $(PETSC_LIB)
