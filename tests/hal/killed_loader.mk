test-programs: $(BUILD)/tests/killed_loader

$(BUILD)/tests/killed_loader: $(BUILD)/host/tests/hal/killed_loader.o \
		$(COMMAND_SOURCES:%.c=$(BUILD)/host/%.o)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)
