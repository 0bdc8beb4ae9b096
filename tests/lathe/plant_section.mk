# Prints what a running sim_cupcut has left of its blank.

PLANT_SECTION := $(BUILD)/tests/plant_section
test-programs: $(PLANT_SECTION)

$(PLANT_SECTION): $(BUILD)/host/tests/lathe/plant_section.o $(BUILD)/host/comp/plant/spans.o
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm
