# packages-build, packages-test and packages-lint install what Debian lacks for that step.
.PHONY: packages-build packages-test packages-lint
packages-test: packages-build
packages-lint: packages-test
packages-build packages-test packages-lint:
	@makefiles/install-packages $(@:packages-%=%)
