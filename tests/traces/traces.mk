# Traces of the rig's lathe, made faster than real time through the module's own tap.

SYNTHESIZE := $(BUILD)/rig/synthesize
SYNTHESIZE_SOURCES := tests/traces/synthesize.c comp/tap.c $(wildcard comp/plant/*.c) \
	$(filter-out %/main.c,$(wildcard tests/rig/*.c))
test-programs: $(SYNTHESIZE)

$(SYNTHESIZE): $(SYNTHESIZE_SOURCES:%.c=$(BUILD)/host/%.o) $(BUILD)/rig/product.a
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

$(BUILD)/unit/test_tap: $(BUILD)/checked/comp/tap.o

# Too long for every run of the tests: ten minutes, five and four.
.PHONY: soak-record bench-traces proof-teach
soak-record bench-traces proof-teach: all $(SYNTHESIZE)
	@PYTHONPATH=tests/support $(PYTHON) -B tests/traces/$(subst -,_,$@).py
