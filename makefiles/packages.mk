# Each of these installs what Debian lacks for that step. The hosts are other programs that some tests load us into.
PACKAGE_GROUPS := packages-library packages-build packages-test packages-hosts packages-lint
.PHONY: $(PACKAGE_GROUPS)
packages-build: packages-library
packages-test: packages-build
packages-hosts packages-lint: packages-test
$(PACKAGE_GROUPS):
	@makefiles/install-packages $(@:packages-%=%)
