# `make test` runs every test and linter. See the README for the other targets.

CARGO ?= cargo

.PHONY: all header packages

all:
	$(CARGO) build --release --locked

header:
	GIZMO_REGENERATE=1 $(CARGO) test --locked --test abi header::the_header_is_current

packages:
	@scripts/install-packages

-include packaging/install.mk
