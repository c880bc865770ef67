# make page     the static page, in dist/
# make package  what `npm pack` takes, in build/
# make test     the linters, the package in Node, and the page in Chromium
# make bench    see ../docs/web.md

ROOT := ..
include $(ROOT)/packaging/project.mk

TARGET := wasm32-wasip1
BUILT := $(TARGET_DIR)/$(TARGET)/web
WITH_RUST := $(ROOT)/scripts/with-rust $(TARGET) sh -ec
WEB_BUILD := --locked --config cargo-config.toml --manifest-path $(ROOT)/Cargo.toml --target-dir $(TARGET_DIR) \
	--target $(TARGET) --profile web
LIBRARY := build/gizmo.wasm build/constants.js build/LICENSE build/THIRD-PARTY-LICENSES
TOOLS := node_modules/.package-lock.json

.PHONY: page package test lint bench
.DELETE_ON_ERROR:

page: $(LIBRARY) build/command.wasm build/command-licences
	rm -rf dist && mkdir -p dist/build
	cp -R index.html page src $(ROOT)/examples/flights.csv dist
	cp build/gizmo.wasm build/command.wasm build/constants.js dist/build
	cp $(ROOT)/examples/flights.md dist/flights.txt
	cp build/LICENSE dist/LICENSE.txt
	cp build/command-licences dist/THIRD-PARTY-LICENSES.txt

package: $(LIBRARY) $(TOOLS)
	rm -rf build/types && npx tsc --project tsconfig.package.json

test: page package
	@command -v "$${CHROMIUM:-chromium}" >/dev/null || $(ROOT)/scripts/install-packages chromium
	$(MAKE) lint
	cd $(ROOT) && $(CARGO) build --release --locked
	GIZMO=$(RELEASE_DIR)/gizmo node --test --test-concurrency=1 test/*.test.js

lint: $(LIBRARY) $(TOOLS)
	npx eslint --max-warnings 0 .
	npx tsc
	$(WITH_RUST) '"$$CARGO" clippy $(WEB_BUILD) -- -D warnings'

bench: $(LIBRARY)
	node bench.js

# Cargo gives the command and the library the same name, so it builds them in turn. They share all the work.
build/gizmo.wasm: $(RUST_SOURCES) cargo-config.toml $(ROOT)/scripts/with-rust
	@mkdir -p build
	$(WITH_RUST) '"$$CARGO" build $(WEB_BUILD) --lib'
	install -m 644 $(BUILT)/gizmo.wasm $@

build/command.wasm: build/gizmo.wasm
	$(WITH_RUST) '"$$CARGO" build $(WEB_BUILD) --bin gizmo'
	install -m 644 $(BUILT)/gizmo.wasm $@

build/constants.js: $(ROOT)/include/gizmo.h
	@mkdir -p build
	sed -En 's/^#define GIZMO_([A-Z0-9_]+) (-?[0-9]+)$$/export const \1 = \2;/p' $< >$@

build/LICENSE: $(ROOT)/LICENSE
	@mkdir -p build
	cp $< $@

build/THIRD-PARTY-LICENSES: FEATURES := --no-default-features
build/THIRD-PARTY-LICENSES build/command-licences: $(ROOT)/Cargo.lock $(ROOT)/packaging/licences wasi-libc-licences | build/gizmo.wasm
	CARGO_BUILD_TARGET=$(TARGET) $(ROOT)/scripts/with-rust $(TARGET) \
		$(ROOT)/packaging/licences --manifest-path $(ROOT)/Cargo.toml $(FEATURES) >$@
	./wasi-libc-licences >>$@

$(TOOLS): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	@touch $@
