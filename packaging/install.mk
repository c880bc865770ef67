# make install, make uninstall and make test-install. docs/c.md explains the variables.

ROOT := .
include packaging/project.mk

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

SYSTEM := $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
LINK_NAME := libgizmo.dylib
SONAME := libgizmo.$(ABI_VERSION).dylib
SHARED_FILE := libgizmo.$(ABI_VERSION).$(VERSION).dylib
# A program records this path, and finds the library by it.
LOADED_AS := $(LIBDIR)/$(SONAME)
INSTALL_NAME_TOOL ?= install_name_tool
NAME_LIBRARY = $(INSTALL_NAME_TOOL) -id '$(LOADED_AS)' '$(DESTDIR)$(LIBDIR)/$(SHARED_FILE)'
# Sealing takes GNU binutils.
SEAL := cp
PRIVATE_LIBRARIES := -liconv
else
LINK_NAME := libgizmo.so
SONAME := libgizmo.so.$(ABI_VERSION)
SHARED_FILE := libgizmo.so.$(ABI_VERSION).$(VERSION)
LOADED_AS := $(SONAME)
SEAL := packaging/seal-archive
# What Rust's standard library needs: `rustc --print native-static-libs`, less those that the compiler
# adds itself. Naming libgcc_s would break a link with -static.
PRIVATE_LIBRARIES := -lutil -lrt -lpthread -lm -ldl
# The loader finds a library in /usr/local/lib only through its cache, which is root's to update.
LDCONFIG ?= ldconfig
REFRESH_LOADER = $(if $(DESTDIR),,-@[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" $(LDCONFIG))
endif

GENERATED := $(RELEASE_DIR)/packaging
BUILT := $(addprefix $(RELEASE_DIR)/,gizmo $(LINK_NAME) libgizmo.a)
CMAKE_DIR := $(LIBDIR)/cmake/gizmo
DOC_DIR := $(DATADIR)/doc/gizmo

# All that is installed, in one list so that uninstall cannot miss a file. The arguments name what
# to do with a plain file, a link and a template.
define each_file
$(call $(1),$(BINDIR),gizmo,$(RELEASE_DIR)/gizmo,755)
$(call $(1),$(INCLUDEDIR),gizmo.h,include/gizmo.h,644)
$(call $(1),$(LIBDIR),libgizmo.a,$(GENERATED)/libgizmo.a,644)
$(call $(1),$(LIBDIR),$(SHARED_FILE),$(RELEASE_DIR)/$(LINK_NAME),755)
$(call $(2),$(LIBDIR),$(SONAME),$(SHARED_FILE))
$(call $(2),$(LIBDIR),$(LINK_NAME),$(SONAME))
$(call $(3),$(LIBDIR)/pkgconfig,gizmo.pc)
$(call $(3),$(CMAKE_DIR),gizmo-config.cmake)
$(call $(3),$(CMAKE_DIR),gizmo-config-version.cmake)
$(call $(1),$(DOC_DIR),LICENSE,LICENSE,644)
$(call $(1),$(DOC_DIR),THIRD-PARTY-LICENSES,$(GENERATED)/licences,644)
$(call $(1),$(DATADIR)/man/man1,gizmo.1,$(GENERATED)/manual,644)
$(call $(1),$(DATADIR)/bash-completion/completions,gizmo,$(GENERATED)/bash,644)
$(call $(1),$(DATADIR)/zsh/site-functions,_gizmo,$(GENERATED)/zsh,644)
$(call $(1),$(DATADIR)/fish/vendor_completions.d,gizmo.fish,$(GENERATED)/fish,644)
endef

destination = '$(DESTDIR)$(1)/$(2)'
# Unlike `install -d`, this leaves the mode of a directory that is there already.
make_directory = umask 022 && mkdir -p '$(DESTDIR)$(1)'
copy = $(make_directory) && install -m $(4) $(3) $(destination)
link = ln -sf $(3) $(destination)
fill_in = @$(make_directory) && $(FILL_IN) packaging/$(2).in >$(destination) && chmod 644 $(destination)
remove = rm -f $(destination)

FILL_IN = sed $(foreach name,PREFIX LIBDIR INCLUDEDIR VERSION LOADED_AS SHARED_FILE PRIVATE_LIBRARIES,\
	-e 's|@$(name)@|$(subst &,\&,$($(name)))|g')

.PHONY: install uninstall test-install

# After `make` this is current, so that `sudo make install` runs no Cargo and writes nothing here.
all: $(GENERATED)/manual
$(GENERATED)/manual: $(RUST_SOURCES) packaging/licences packaging/seal-archive $(filter-out $(wildcard $(BUILT)),$(BUILT))
	$(CARGO) build --release --locked --target-dir $(TARGET_DIR)
	@mkdir -p $(@D)
	$(SEAL) $(RELEASE_DIR)/libgizmo.a $(@D)/libgizmo.a
	CARGO='$(CARGO)' packaging/licences >$(@D)/licences
	@for shell in bash zsh fish; do $(RELEASE_DIR)/gizmo completions $$shell >$(@D)/$$shell || exit; done
	@$(RELEASE_DIR)/gizmo manual >$@.new && mv $@.new $@
$(BUILT):

install: $(GENERATED)/manual
	$(call each_file,copy,link,fill_in)
	$(NAME_LIBRARY)
	$(REFRESH_LOADER)

uninstall:
	$(call each_file,remove,remove,remove)
	for own in '$(DESTDIR)$(CMAKE_DIR)' '$(DESTDIR)$(DOC_DIR)'; do [ ! -d "$$own" ] || rmdir "$$own" || exit; done
	$(REFRESH_LOADER)

test-install: $(GENERATED)/manual
	@CARGO='$(CARGO)' TARGET_DIR='$(TARGET_DIR)' RELEASE_DIR='$(RELEASE_DIR)' \
		VERSION=$(VERSION) SONAME=$(SONAME) packaging/test/run '$(ONLY)'
