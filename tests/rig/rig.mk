# The rig steps the model against the plant. It is optimised and not sanitized: it has hours to run.

RIG := $(BUILD)/rig/rig
RIG_SOURCES := $(wildcard tests/rig/*.c comp/plant/*.c)

.PHONY: proof
test-programs: $(RIG)

$(BUILD)/rig/product.a: $(COMMAND_SOURCES:%.c=$(BUILD)/host/%.o)
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $^

$(RIG): $(RIG_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

proof: $(RIG)
	@PYTHONPATH=tests/support $(PYTHON) -B tests/rig/proof.py
