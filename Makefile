# make            build the realtime modules and the command, in build/
# make demo       watch a cut in a simulated lathe
# make test       run every test
# make install    install under PREFIX and DESTDIR; make uninstall undoes it
#
# Every path here is relative, so a space in the checkout's path does no harm.

VERSION := 0.2.0
BUILD := build
CFLAGS ?= -O2 -g
# No fused multiply-add: `cupcut replay` must round exactly as the module does.
PROJECT_CFLAGS := -std=gnu11 -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno \
	-D_GNU_SOURCE -DCUPCUT_VERSION='"$(VERSION)"' -Icomp $(WERROR)
MODEL_SOURCES := $(wildcard comp/model/*/*.c comp/grind/*.c)

.PHONY: all clean
all: modules command

include comp/tap.mk
include comp/modules.mk
include comp/tuning.mk
include userspace/command.mk
include userspace/install/install.mk
include configs/panel/panel.mk
include tests/tests.mk

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
