# Tests, and the checks of style and types.

PYTHON := /usr/bin/python3
# Whole LinuxCNC runs mostly wait for the clock, so more of them run at once than there are cores.
# `--dist loadgroup` deals them out one at a time, where the default would queue long ones together.
TEST_JOBS ?= 9
TESTS ?= tests
BUILD_JOBS := $(shell nproc)
SANITIZE := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

.PHONY: packages test test-programs lint lint-packages
packages:
	@tests/tools/packages run test

test: packages
	@$(MAKE) --no-print-directory -j$(BUILD_JOBS) all test-programs
	@$(PYTHON) -m pytest -q -n $(TEST_JOBS) --dist loadgroup $(TESTS)

# The demo and every test on another LinuxCNC: a Debian suite's, or one that is built in place.
.PHONY: test-release
test-release:
	@tests/tools/release "$(RELEASE)"

# Each tests/unit/test_NAME.c is a Check program, built under ASan and UBSan.
UNIT_PROGRAMS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/test_*.c))
UNIT_LIBRARY := $(COMMAND_SOURCES) $(wildcard comp/plant/*.c) \
	$(filter-out tests/unit/test_%.c,$(wildcard tests/unit/*.c))
test-programs: $(UNIT_PROGRAMS)

$(BUILD)/checked/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $< (sanitized)"
	@$(CC) $(HOST_CFLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

$(BUILD)/checked/library.a: $(UNIT_LIBRARY:%.c=$(BUILD)/checked/%.o)
	@rm -f $@ && $(AR) rcs $@ $^

$(UNIT_PROGRAMS): $(BUILD)/unit/%: $(BUILD)/checked/tests/unit/%.o $(BUILD)/checked/library.a
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) -o $@ $^ $(HOST_LIBS) $$(pkg-config --libs check)

# Other test programs bring their own rules.
include $(wildcard tests/*/*.mk)

# clang-tidy reads the tests' headers too, and RT_CFLAGS can be asked for only once LinuxCNC is in.
lint-packages:
	@tests/tools/packages run test lint

lint: lint-packages
	@HOST_CFLAGS="$(subst ",\",$(HOST_CFLAGS))" RT_CFLAGS="$(RT_CFLAGS)" tests/tools/lint $(FILES)
