# Seeded sequences of an operator's slips: on the fast rig, and in a whole LinuxCNC.

SLIP_RIG := $(BUILD)/rig/slip_rig
SLIP_RIG_SOURCES := $(wildcard tests/slips/*.c comp/plant/*.c) tests/rig/job.c tests/rig/motion.c \
	comp/watch_inputs.c
SLIP_PYTHON := PYTHONPATH="tests/support$${PYTHONPATH:+:$$PYTHONPATH}" $(PYTHON) -B

.PHONY: proof-slips proof-slips-linuxcnc
test-programs: $(SLIP_RIG)

$(SLIP_RIG): $(SLIP_RIG_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

proof-slips: $(SLIP_RIG)
	@$(SLIP_PYTHON) -m slips.proof rig 1 2000

proof-slips-linuxcnc: packages all
	@$(SLIP_PYTHON) -m slips.proof linuxcnc 1 20
