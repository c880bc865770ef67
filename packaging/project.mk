# What the makefiles need to know of the Rust project at $(ROOT).

CARGO ?= cargo

# A relative CARGO_TARGET_DIR starts at the root, where Cargo is run.
TARGET_DIR := $(or $(filter /%,$(CARGO_TARGET_DIR)),$(abspath $(ROOT)/$(or $(CARGO_TARGET_DIR),target)))
RELEASE_DIR := $(TARGET_DIR)/$(addsuffix /,$(CARGO_BUILD_TARGET))release
RUST_SOURCES := $(addprefix $(ROOT)/,Cargo.toml Cargo.lock build.rs) $(shell find $(ROOT)/src -type f)
VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' $(ROOT)/Cargo.toml)
ABI_VERSION := $(shell sed -n 's/^const ABI_VERSION: u32 = \(.*\);/\1/p' $(ROOT)/build.rs)
