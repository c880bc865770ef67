# The C tests, against the real shared library.
#
#   make              at each level of kernels
#   make valgrind     under Valgrind, which hides AVX-512
#   make asan         with AddressSanitizer, in the Rust code too
#   make tsan         the tests of threads with ThreadSanitizer, in the Rust code too
#   make all-checks   all four
#
# SUITES=suites/seeking.c runs one suite. ../platforms/Makefile tests a library for another CPU: it sets CC,
# LEVELS, any EMULATOR, and FOREIGN to the library's folder.

MAKEFLAGS += --no-print-directory
ROOT := ..
include $(ROOT)/packaging/project.mk

CFLAGS ?= -O2 -g
SUITES ?= $(wildcard suites/*.c)
STRICT := -std=c99 -Wall -Wextra -Werror -pedantic -I$(ROOT)/include
HEADERS := $(wildcard support/*.h) $(ROOT)/include/gizmo.h

ifdef SANITIZE
BUILD := $(TARGET_DIR)/c_tests/$(SANITIZE)
LIBRARY_DIR := $(BUILD)/cargo/debug
SANITIZER := -fsanitize=$(SANITIZE) -fno-omit-frame-pointer
# RUSTC_BOOTSTRAP lets the stable compiler instrument code. The debug profile adds overflow checks.
BUILD_LIBRARY := RUSTC_BOOTSTRAP=1 CARGO_INCREMENTAL=0 $(CARGO) rustc --locked --lib --no-default-features \
	--crate-type cdylib --target-dir $(BUILD)/cargo --config profile.dev.opt-level=1 -- -Zsanitizer=$(SANITIZE)
ifeq ($(SANITIZE),thread)
# The standard library is not instrumented, and the library shares nothing between threads through it.
# Copies are left as calls to memcpy, since GCC's runtime intercepts that and lacks __tsan_memcpy.
BUILD_LIBRARY += -Cunsafe-allow-abi-mismatch=sanitizer -Cllvm-args=-tsan-instrument-memintrinsics=0
endif
else ifdef FOREIGN
BUILD := $(FOREIGN)/c_tests
LIBRARY_DIR := $(FOREIGN)
BUILD_LIBRARY := true
else
BUILD := $(TARGET_DIR)/c_tests/plain
LIBRARY_DIR := $(RELEASE_DIR)
BUILD_LIBRARY := $(CARGO) build --release --locked --lib --no-default-features --target-dir $(TARGET_DIR)
endif

LIBRARY := $(LIBRARY_DIR)/libgizmo.so
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard support/*.c suites/*.c))
COMPILE := $(CC) $(STRICT) $(CFLAGS)
# An RPATH, unlike a RUNPATH, wins over an installed library on LD_LIBRARY_PATH.
LINK := $(LDFLAGS) -L$(LIBRARY_DIR) -Wl,--disable-new-dtags,-rpath,$(LIBRARY_DIR) -lgizmo
LEVELS ?= portable avx2 avx512 neon
RUN := BUILD='$(BUILD)' LIBRARY='$(LIBRARY)' COMPILE='$(COMPILE) $(SANITIZER)' LINK='$(LINK)' \
	LEVELS='$(LEVELS)' EMULATOR='$(EMULATOR)' ./run

# The memory checkers need the address space that one suite takes away, and the memory that the other
# refuses to a new thread. qemu ignores the first limit, and stops if a thread starts after a fork.
CHECKED_SUITES := $(filter-out suites/address_space.c suites/parallel_trouble.c,$(SUITES))

.PHONY: plain valgrind asan tsan all-checks

plain: $(BUILD)/suite
	@$(RUN) plain $(if $(EMULATOR),$(CHECKED_SUITES),$(SUITES))

valgrind: $(BUILD)/suite
	@$(RUN) valgrind $(CHECKED_SUITES)

ifdef SANITIZE
asan: $(BUILD)/suite
	@$(RUN) asan $(CHECKED_SUITES)

tsan: $(BUILD)/suite
	@$(RUN) tsan suites/parallel.c
else
asan:
	@$(MAKE) SANITIZE=address asan

tsan:
	@$(MAKE) SANITIZE=thread tsan
endif

all-checks: plain valgrind asan tsan

# Make, not Cargo, judges whether it is current: Cargo would rebuild one that was made with other features.
$(LIBRARY): $(filter-out $(ROOT)/src/bin/%,$(RUST_SOURCES))
	cd $(ROOT) && $(BUILD_LIBRARY)

$(BUILD)/suite: $(OBJECTS) $(LIBRARY)
	@$(COMPILE) $(SANITIZER) -pthread -o $@ $(OBJECTS) $(LINK) -ldl

$(BUILD)/%.o: %.c $(HEADERS) $(ROOT)/Cargo.toml Makefile
	@mkdir -p $(@D)
	@$(COMPILE) $(SANITIZER) -Isupport -D_XOPEN_SOURCE=700 -DCARGO_VERSION='"$(VERSION)"' -c -o $@ $<

# Their functions stand in front of the sanitizer's, and may be called before it has started.
$(BUILD)/support/heap.o $(BUILD)/support/spawns.o: SANITIZER :=
