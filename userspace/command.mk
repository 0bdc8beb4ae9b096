# The `cupcut` command.

COMMAND_SOURCES := $(wildcard userspace/*/*.c) $(MODEL_SOURCES)
HOST_CFLAGS := $(PROJECT_CFLAGS) -Iuserspace -Itests
HOST_LIBS := -lgsl -lgslcblas -linih -lcsv -lz -lm

.PHONY: command
command: $(BUILD)/bin/cupcut

$(BUILD)/host/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) $(HOST_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/bin/cupcut: $(BUILD)/host/userspace/main.o $(COMMAND_SOURCES:%.c=$(BUILD)/host/%.o)
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)
