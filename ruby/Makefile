# `make test` runs the linters and every test. `make bench` prints the benchmark's table.
# `make gems` leaves the source gem and this platform's gem in the repository's root.

RBS ?= $(firstword $(shell command -v rbs; command -v rbs3.1) rbs)

ROOT := $(abspath ..)
include $(ROOT)/packaging/project.mk

export GIZMO_LIBRARY := $(RELEASE_DIR)/libgizmo.$(shell ruby -e 'print RbConfig::CONFIG["SOEXT"]')

TYPED_SUITES := $(patsubst %,test/%_test.rb,one_call writer reader byte_stream callers enumerable options positions32 code quiz bitmap pairs)

.PHONY: test lint test-signatures test-suites bench gems library

test: lint test-signatures test-suites

lint:
	cd $(ROOT) && rubocop --config ruby/.rubocop.yml
	$(RBS) -I sig validate --silent

# The tests of good input again, with every public call checked against its signature.
test-signatures: library
	RBS_TEST_TARGET='Gizmo,Gizmo::*,SecretAgent00111CommunicationGizmo,SecretAgent00111CommunicationGizmo::*' \
	RBS_TEST_OPT='-I sig' RBS_TEST_LOGLEVEL=error ruby -rrbs/test/setup test/run.rb $(TYPED_SUITES) \
	--exclude '/_bad_|_refused_/'

test-suites: library
	ruby -w test/run.rb test/*_test.rb

bench: library
	@ruby -Ilib $(ROOT)/bench/ruby/bench.rb

gems: library
	cd $(ROOT) && gem build gizmo.gemspec
	ruby ext/platform_gem.rb $(GIZMO_LIBRARY) $(ROOT)

library:
	@cd $(ROOT) && $(CARGO) build --release --locked --lib
