# make          the libraries and the command, in target/release
# make test     the tests and the linters; .ci/run adds those that need more time or tools
# make install  see docs/c.md
# make bench    see docs/benchmarks.md; CORPUS=DIR adds real files, and ONLY="speed size" picks parts
# make header, lint-tools, test-sanitizers, test-slow, fuzz: see docs/architecture.md
# make test-python-install, make dist-python, make bench-python: see docs/python.md
# make web, make test-web, make bench-web: see docs/web.md
# make test-arm64, test-i686, test-windows, check-macos, check-windows, bench-arm64: see docs/platforms.md

TEST_PACKAGES := build-essential cmake git pkg-config sharutils valgrind \
	python3-venv ruby ruby-bundler ruby-dev ruby-ffi ruby-minitest rubocop
BENCH_PACKAGES := build-essential libbzip3-0 libjbig0 libtiff6 ruby ruby-ffi time zstd

.PHONY: all header test test-packages lint lint-tools test-rust test-c test-sanitizers test-ruby test-slow bench fuzz

all:
	$(CARGO) build --release --locked

header:
	GIZMO_REGENERATE=1 $(CARGO) test --locked --test abi header::the_header_is_current

test: test-packages
	@scripts/make-in-lanes 'test-rust lint test-python' 'all test-c test-install test-ruby'

test-packages:
	@scripts/install-packages $(TEST_PACKAGES)

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings

lint-tools:
	cd bench && $(CARGO) fmt --check && $(CARGO) clippy --locked -- -D warnings
	cd fuzz && $(CARGO) fmt --check && RUSTFLAGS="--cfg fuzzing" $(CARGO) clippy --locked -- -D warnings

test-rust:
	scripts/require-tests $(CARGO) test --locked

test-c:
	$(MAKE) -C c_tests plain valgrind

test-sanitizers:
	$(MAKE) -C c_tests asan tsan

test-ruby:
	$(MAKE) -C ruby test

.PHONY: test-python test-python-install dist-python bench-python
test-python:
	$(MAKE) -C python test

test-python-install:
	$(MAKE) -C python test-install

dist-python:
	$(MAKE) -C python dist

bench-python:
	$(MAKE) -C python bench CORPUS='$(abspath $(CORPUS))' PAGE='$(abspath $(PAGE))'

.PHONY: web test-web bench-web
web:
	$(MAKE) -C web page

test-web:
	$(MAKE) -C web test

bench-web:
	$(MAKE) -C web bench

test-slow:
	scripts/require-tests $(CARGO) test --locked --release --test slow -- --ignored

bench: all
	@scripts/install-packages $(BENCH_PACKAGES)
	cd bench && $(CARGO) run --release --locked -- $(RELEASE_DIR) \
		$(if $(CORPUS),--corpus $(abspath $(CORPUS))) $(if $(OLDER),--older $(abspath $(OLDER))) \
		$(if $(CHART),--chart $(abspath $(CHART))) $(if $(PAGE),--page $(abspath $(PAGE))) $(ONLY)

.PHONY: test-arm64 test-i686 test-windows check-macos check-windows bench-arm64
test-arm64 test-i686 test-windows check-macos check-windows bench-arm64:
	$(MAKE) -C platforms $@ CORPUS='$(abspath $(CORPUS))'

fuzz:
	fuzz/run

include packaging/install.mk
