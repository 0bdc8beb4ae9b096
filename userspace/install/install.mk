# make install, make uninstall and make deb. See docs/install.md.

PREFIX ?= /usr/local

# LinuxCNC looks in folders of its own, whatever PREFIX is. Its start script knows them.
linuxcnc_dir = $(shell sed -n 's/^$(1)=\([^;]*\).*/\1/p' "$$(command -v linuxcnc)" 2>/dev/null)
HALLIB_DIR ?= $(call linuxcnc_dir,HALLIB_DIR)
NCFILES_DIR ?= $(call linuxcnc_dir,LINUXCNC_NCFILES_DIR)
EXAMPLES_DIR ?= $(shell linuxcnc_var LINUXCNC_AUX_EXAMPLES 2>/dev/null)

# A module fits only the LinuxCNC that it was built against, so another on the PATH rebuilds them.
LINUXCNC_STAMP := $(BUILD)/rt/linuxcnc-$(firstword $(shell command -v halcompile | cksum))
$(RT_SHARED_SOURCES:%.c=$(BUILD)/rt/%.o) $(MODULES:%=$(BUILD)/rt/comp/%.o): $(LINUXCNC_STAMP)
$(LINUXCNC_STAMP):
	@mkdir -p $(@D) && rm -f $(BUILD)/rt/linuxcnc-* && touch $@

# The watcher's Python is not installed, but built into the command.
$(foreach kind,host checked fuzz,$(BUILD)/$(kind)/userspace/watch/fetcher.o): userspace/watch/fetch.py

# The version is set in the Makefile, and compiled in.
$(patsubst %.c,$(BUILD)/host/%.o,$(shell grep -rl --include='*.c' CUPCUT_VERSION userspace)): Makefile

.PHONY: install uninstall deb
install: all
install uninstall:
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" MODULE_DIR="$(MODULE_DIR)" \
		HALLIB_DIR="$(HALLIB_DIR)" NCFILES_DIR="$(NCFILES_DIR)" EXAMPLES_DIR="$(EXAMPLES_DIR)" \
		userspace/install/files $@ $(BUILD) $(MODULES)

# From a copy, because dpkg-buildpackage cleans the tree and writes into the folder above it.
deb:
	@tests/tools/packages run deb
	@rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb/cupcut
	@cp -a $(filter-out $(BUILD),$(wildcard *)) $(BUILD)/deb/cupcut
	@cd $(BUILD)/deb/cupcut && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	@rm -rf $(BUILD)/deb/cupcut
	@ls $(BUILD)/deb/cupcut_*.deb
