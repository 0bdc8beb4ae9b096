# `make fuzz` runs each tests/fuzz/fuzz_NAME.c under libFuzzer, ASan and UBSan; `make fuzz-NAME`
# runs one. Each starts from the files in seeds/NAME/ and the words in NAME.dict, where they exist.

FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_PROGRAMS := $(FUZZ_NAMES:%=$(BUILD)/fuzz/fuzz_%)
# Only what reads files is built for this, which keeps the build short.
FUZZ_SOURCES := $(wildcard $(patsubst %,userspace/%/*.c,text settings blank cli trace)) \
	userspace/steady/steady.c $(MODEL_SOURCES)
test-programs: $(FUZZ_PROGRAMS)

$(BUILD)/fuzz/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $< (for fuzzing)"
	@$(FUZZ_CC) $(HOST_CFLAGS) -Wno-missing-field-initializers $(SANITIZE) \
		-fsanitize=fuzzer-no-link $(FUZZ_COVERAGE) -MMD -MP -c -o $@ $<

# These compare much, and nothing that leads to a file's keywords. To log that would halve the pace.
$(patsubst %.c,$(BUILD)/fuzz/%.o,$(MODEL_SOURCES) userspace/text/words.c userspace/trace/snapshot.c): \
	FUZZ_COVERAGE := -fno-sanitize-coverage=trace-cmp

$(BUILD)/fuzz/library.a: $(FUZZ_SOURCES:%.c=$(BUILD)/fuzz/%.o)
	@rm -f $@ && $(AR) rcs $@ $^

$(FUZZ_PROGRAMS): $(BUILD)/fuzz/%: $(BUILD)/fuzz/tests/fuzz/%.o \
		$(BUILD)/fuzz/tests/fuzz/warm_memory.o $(BUILD)/fuzz/library.a
	@$(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer -Wl,--wrap=malloc,--wrap=calloc,--wrap=free \
		-o $@ $^ $(HOST_LIBS)

.PHONY: fuzz $(FUZZ_NAMES:%=fuzz-%)
fuzz: packages
	@$(MAKE) --no-print-directory $(FUZZ_NAMES:%=fuzz-%)

# An input that fails is left in build/fuzz/; give it to the program there to see it fail again.
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/fuzz_%
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=25 -close_fd_mask=3 -verbosity=0 -print_funcs=0 \
		-print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/$*- \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) \
		$(BUILD)/fuzz/corpus/$* $(wildcard tests/fuzz/seeds/$*)
