# The rig's lathe, with batches of parts on which an edge or a bearing wears.

WEAR_RIG := $(BUILD)/wear/wear_rig
WEAR_RIG_SOURCES := $(filter-out tests/rig/main.c, \
	$(wildcard tests/wear/*.c tests/rig/*.c comp/plant/*.c))

test-programs: $(WEAR_RIG)

$(WEAR_RIG): $(WEAR_RIG_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

.PHONY: proof-wear
proof-wear: all $(WEAR_RIG)
	@PYTHONPATH=tests/support $(PYTHON) tests/wear/proof.py
