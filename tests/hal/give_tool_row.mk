test-programs: $(BUILD)/tests/give_tool_row

$(BUILD)/tests/give_tool_row: $(BUILD)/host/tests/hal/give_tool_row.o \
		$(COMMAND_SOURCES:%.c=$(BUILD)/host/%.o)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)
