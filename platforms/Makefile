# Other CPUs and systems, from x86-64 Debian. ../docs/platforms.md says what each target shows.
#
# ALL=1 runs every test of the Rust binaries that are built, and not only the chosen ones.

MAKEFLAGS += --no-print-directory
ROOT := ..
include $(ROOT)/packaging/project.mk

ARM64 := aarch64-unknown-linux-gnu
I686 := i686-unknown-linux-gnu
WINDOWS := x86_64-pc-windows-gnu
RECORDED := $(TARGET_DIR)/recorded

# Usage: $(call cargo,TARGET,COMMAND,ARGUMENTS). Overflow is checked, and the build is as quick as can run in time.
OPT_LEVEL := 1
cargo = cd $(ROOT) && CARGO_PROFILE_DEV_OPT_LEVEL=$(OPT_LEVEL) GIZMO_RECORDED=$(RECORDED) \
	scripts/with-rust $(1) sh -c 'exec "$$CARGO" $${CARGO_UNSTABLE_BUILD_STD:+--config=platforms/build-std.toml} "$$@"' \
	cargo $(2) --locked --target $(1) $(3)
cargo_test = $(subst scripts/with-rust,scripts/require-tests scripts/with-rust,\
	$(call cargo,$(1),test,--no-default-features $(2)))

.PHONY: test-arm64 test-i686 test-windows check-macos check-windows bench-arm64 recorded

# Usage: $(call test_rust,TARGET,UNIT TESTS,TESTS OF STREAMS,TESTS OF THE SPECIFICATION)
define test_rust
$(call cargo_test,$(1),--lib -- $(if $(ALL),,$(2)))
$(call cargo_test,$(1),--test streams -- --ignored --nocapture platforms::repeat)
$(call cargo_test,$(1),--test streams -- $(if $(ALL),,$(3)) $(SKIPPED))
$(call cargo_test,$(1),--test specification -- $(if $(ALL),,$(4)) $(SKIPPED))
endef

# Usage: $(call test_c,TARGET,VARIABLES). It takes the shared library that Cargo built beside the tests.
define test_c
ln -sf libgizmo.so $(TARGET_DIR)/$(1)/debug/deps/libgizmo.so.$(ABI_VERSION)
$(ROOT)/scripts/with-rust $(1) $(MAKE) -C $(ROOT)/c_tests FOREIGN=$(TARGET_DIR)/$(1)/debug/deps CFLAGS=-O1 $(2)
endef

test-arm64: SKIPPED := --skip levels::
test-arm64: recorded
	$(call test_rust,$(ARM64),kernels::,properties:: positions32::,golden::)
	$(call test_c,$(ARM64),CC=aarch64-linux-gnu-gcc EMULATOR=qemu-aarch64 LEVELS=neon)

test-i686: recorded
	$(call test_rust,$(I686),kernels::,properties:: positions32:: limits::,golden::)
	$(call test_c,$(I686),CC=i686-linux-gnu-gcc LEVELS=portable)

# `make test` has built this binary already.
recorded:
	rm -rf $(RECORDED) && mkdir -p $(RECORDED)
	cd $(ROOT) && GIZMO_RECORDED=$(RECORDED) scripts/require-tests $(CARGO) test --locked --test streams -- --ignored platforms::record

# This is also what lints the NEON kernels.
check-macos:
	$(call cargo,aarch64-apple-darwin,clippy,-- -D warnings)

check-windows:
	$(call cargo,$(WINDOWS),clippy,-- -D warnings)

check-windows test-windows: OPT_LEVEL := 0
test-windows:
	@$(ROOT)/scripts/install-packages wine wine64
	cd $(ROOT) && $(CARGO) build --release --locked
	$(call cargo,$(WINDOWS),build)
	windows/run $(TARGET_DIR)/$(WINDOWS)/debug $(RELEASE_DIR)/gizmo

bench-arm64:
	$(call cargo,$(ARM64),build,--release --lib --no-default-features)
	$(ROOT)/scripts/with-rust $(ARM64) instructions/count $(TARGET_DIR)/$(ARM64)/release $(CORPUS)
