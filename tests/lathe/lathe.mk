# Whole LinuxCNC runs to watch. Each works on a copy of a config, in the sandbox.

# A LinuxCNC that is built in place has its Python module on PYTHONPATH.
LATHE_PYTHON := PYTHONPATH="tests/support$${PYTHONPATH:+:$$PYTHONPATH}" $(PYTHON) -B

.PHONY: demo bench part-picture
demo:
	@tests/tools/packages run
	@echo "Building..."
	@$(MAKE) -s -j$(BUILD_JOBS) all >/dev/null
	@$(LATHE_PYTHON) tests/lathe/demo.py

# Programs that use the rig's parts.
PID_TRIAL := $(BUILD)/rig/pid_trial
PART_GAP := $(BUILD)/rig/part_gap
RIG_PARTS := $(patsubst %.c,$(BUILD)/host/%.o,\
	$(filter-out %/main.c,$(wildcard tests/rig/*.c comp/plant/*.c)))
test-programs: $(PID_TRIAL) $(PART_GAP)

$(PID_TRIAL) $(PART_GAP): $(BUILD)/rig/%: $(BUILD)/host/tests/lathe/%.o $(RIG_PARTS) \
		$(BUILD)/rig/product.a
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

bench: packages
	@$(MAKE) -s -j$(BUILD_JOBS) all $(PID_TRIAL) >/dev/null
	@$(LATHE_PYTHON) tests/lathe/bench.py
	@$(LATHE_PYTHON) tests/lathe/bench_part.py

part-picture: all
	@$(LATHE_PYTHON) tests/lathe/part_picture.py
