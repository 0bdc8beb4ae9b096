# Prints LinuxCNC's own flags and module folder. It is a makefile apart because Makefile.modinc
# overrides flags and brings rules that track no headers.

MODINC := $(shell halcompile --print-modinc 2>/dev/null)
ifeq ($(MODINC),)
$(error halcompile not found: install linuxcnc-uspace-dev, or run 'make packages')
endif
include $(MODINC)
ifneq ($(BUILDSYS),uspace)
$(error cupcut needs the uspace build of LinuxCNC; this one builds kernel modules)
endif

.PHONY: cflags module-dir
# LinuxCNC's headers count as system headers: their warnings are not ours to mend.
cflags:
	@echo $(patsubst -I%,-isystem %,$(filter-out -I. -Os,$(EXTRA_CFLAGS)))
module-dir:
	@echo $(RTLIBDIR)
