# The rig's lathe, with jobs in which cupcut stops the feed: to break the chip, or to back off.

STOPS_RIG := $(BUILD)/stops/stops_rig
STOPS_RIG_SOURCES := $(filter-out tests/rig/main.c, \
	$(wildcard tests/stops/*.c tests/rig/*.c comp/plant/*.c))

.PHONY: proof-stops
test-programs: $(STOPS_RIG)

$(STOPS_RIG): $(STOPS_RIG_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

proof-stops: $(STOPS_RIG)
	@PYTHONPATH=tests/support $(PYTHON) -B tests/stops/stop_trials.py
