# For programs built with PETSc's makefiles. Include the installed copy after PETSc's own files:
#   include $(PREFIX)/share/pseudodiff/pseudodiff.mk
# The built-in rules then link the library. A rule of your own puts $(PSEUDODIFF_LIB) before $(PETSC_LIB).
PSEUDODIFF_PREFIX := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))../..)
PSEUDODIFF_PLUGIN := $(PSEUDODIFF_PREFIX)/lib/libpseudodiff.so
PSEUDODIFF_INCLUDE := -I$(PSEUDODIFF_PREFIX)/include
PSEUDODIFF_LIB := -L$(PSEUDODIFF_PREFIX)/lib -Wl,-rpath,$(PSEUDODIFF_PREFIX)/lib -lpseudodiff

CPPFLAGS += $(PSEUDODIFF_INCLUDE) $(PETSC_CC_INCLUDES)
CXXPPFLAGS += $(PSEUDODIFF_INCLUDE)
LDLIBS += $(PSEUDODIFF_LIB) $(PETSC_LIB)
