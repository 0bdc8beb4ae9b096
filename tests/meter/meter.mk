# The rig's lathe, with jobs and a report that are about the load meter.

METER_RIG := $(BUILD)/meter/meter_rig
METER_RIG_SOURCES := $(filter-out tests/rig/main.c, \
	$(wildcard tests/meter/*.c tests/rig/*.c comp/plant/*.c))

test-programs: $(METER_RIG)

$(METER_RIG): $(METER_RIG_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)
