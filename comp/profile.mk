# A profile of the model in some simulated cuts, by which GCC lays the realtime module out.
#
# A servo period starts with cold caches and no branch history, so each jump costs. With the usual
# path in one straight run, a period takes a third less time. No result changes. `make PROFILE=no`
# builds without it, as a compiler other than GCC 10 or later does by itself.

PROFILE ?= $(shell $(CC) -Werror -fprofile-partial-training -E -x c /dev/null >/dev/null 2>&1 \
	&& echo yes)
PROFILE_JOBS := standard no-meter after-insert-encoder steady-insert
PROFILED_SOURCES := $(wildcard comp/model/*/*.c)
# Functions are matched by their order in a file, and not by the name of its object.
PROFILE_MATCH := --param profile-func-internal-id=1

# LinuxCNC's limit on stack frames is for kernel modules, and these objects go into no module.
$(BUILD)/profile/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $< (to profile)"
	@$(CC) $(RT_CFLAGS) $(RT_TUNING) -fno-lto $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
		-Wno-frame-larger-than -fprofile-generate $(PROFILE_MATCH) -MMD -MP -c -o $@ $<

$(BUILD)/profile/rig: $(PROFILED_SOURCES:%.c=$(BUILD)/profile/%.o) \
		$(patsubst %.c,$(BUILD)/host/%.o,$(wildcard tests/rig/*.c comp/plant/*.c)) \
		$(BUILD)/rig/product.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -fprofile-generate -o $@ $^ $(HOST_LIBS)

# A program that was built for another processor cannot run here, and then there is no profile.
# GCC looks for each file's profile beside its object.
$(BUILD)/profile/taken: $(BUILD)/profile/rig
	@echo "  RUN  simulated cuts, for the profile"
	@mkdir -p $(BUILD)/rt && find $(@D) $(BUILD)/rt -name '*.gcda' -delete
	@for job in $(PROFILE_JOBS); do $< job $$job >/dev/null || echo "No profile of $$job"; done
	@cd $(@D) && find . -name '*.gcda' -exec cp --parents {} ../rt ';'
	@touch $@

ifeq ($(PROFILE),yes)
$(PROFILED_SOURCES:%.c=$(BUILD)/rt/%.o): $(BUILD)/profile/taken
$(PROFILED_SOURCES:%.c=$(BUILD)/rt/%.o): private PROFILE_FLAGS = $(PROFILE_MATCH) \
	-fprofile-use -fprofile-partial-training
endif
