# A profile of the model in some simulated cuts, by which GCC lays the realtime module out.
#
# A servo period starts with cold caches and no branch history, so each jump costs. With the usual
# path in one straight run, a period takes a third less time. No result changes. `make TUNED=no`
# builds without it, as a compiler other than GCC 10 or later does by itself.

TUNED ?= $(shell $(CC) -Werror -fprofile-partial-training -E -x c /dev/null >/dev/null 2>&1 \
	&& echo yes)
TUNING_JOBS := standard no-meter after-insert-encoder steady-insert
TUNED_SOURCES := $(wildcard comp/model/*/*.c)
# Functions are matched by their order in a file, and not by the name of its object.
TUNING_MATCH := --param profile-func-internal-id=1
# With a profile GCC would copy hot code to spare a few instructions, but each copy starts cold.
NO_COPIES := -fno-unroll-loops -fno-peel-loops -fno-tracer -fno-unswitch-loops -fno-split-loops \
	-fno-vpt -fno-ipa-cp-clone

# LinuxCNC's limit on stack frames is for kernel modules, and these objects go into no module.
$(BUILD)/tuning/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $< (for tuning)"
	@$(CC) $(RT_CFLAGS) $(RT_TUNING) -fno-lto $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
		-Wno-frame-larger-than -fprofile-generate $(TUNING_MATCH) -MMD -MP -c -o $@ $<

$(BUILD)/tuning/rig: $(TUNED_SOURCES:%.c=$(BUILD)/tuning/%.o) \
		$(patsubst %.c,$(BUILD)/host/%.o,$(wildcard tests/rig/*.c comp/plant/*.c)) \
		$(BUILD)/rig/product.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -fprofile-generate -o $@ $^ $(HOST_LIBS)

# A program that was built for another processor cannot run here, and then there is no profile.
# GCC looks for each file's profile beside its object.
$(BUILD)/tuning/taken: $(BUILD)/tuning/rig
	@echo "  RUN  simulated cuts, for the profile"
	@mkdir -p $(BUILD)/rt && find $(@D) $(BUILD)/rt -name '*.gcda' -delete
	@for job in $(TUNING_JOBS); do $< job $$job >/dev/null || echo "No profile of $$job"; done
	@cd $(@D) && find . -name '*.gcda' -exec cp --parents {} ../rt ';'
	@touch $@

ifeq ($(TUNED),yes)
$(TUNED_SOURCES:%.c=$(BUILD)/rt/%.o): $(BUILD)/tuning/taken
$(TUNED_SOURCES:%.c=$(BUILD)/rt/%.o): private TUNED_FLAGS = $(TUNING_MATCH) \
	-fprofile-use -fprofile-partial-training $(NO_COPIES)
endif
