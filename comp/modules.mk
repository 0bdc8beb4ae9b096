# The realtime modules: each comp/NAME.c that has an rtapi_app_main.

MODULES := $(basename $(notdir $(shell grep -l rtapi_app_main comp/*.c)))
MODULE_FILES := $(MODULES:%=$(BUILD)/modules/%.so)

# Asked for only when used, so that `make demo` can install LinuxCNC first.
modinc = $(shell $(MAKE) -s --no-print-directory -f comp/modinc.mk $(1))
RT_CFLAGS = $(eval RT_CFLAGS := $$(call modinc,cflags))$(RT_CFLAGS)
MODULE_DIR ?= $(call modinc,module-dir)

# The model is many small files, and a servo period starts with cold caches. Optimised as one
# piece it is shorter, and so faster. The other two flags spare it branches and the set-up of vector
# loops, and change no result.
RT_TUNING := -flto -flto-partition=one -fno-trapping-math -fno-tree-vectorize

RT_SHARED_SOURCES := $(filter-out $(MODULES:%=comp/%.c),$(wildcard comp/*.c comp/*/*.c comp/*/*/*.c))

.PHONY: modules
modules: $(MODULE_FILES)

$(BUILD)/rt/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $< (realtime)"
	@$(CC) $(RT_CFLAGS) $(RT_TUNING) $(TUNED_FLAGS) $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

# An archive, so that each module takes only the parts that it calls.
$(BUILD)/rt/shared.a: $(RT_SHARED_SOURCES:%.c=$(BUILD)/rt/%.o)
	@rm -f $@ && $(AR) rcs $@ $^

$(MODULE_FILES): $(BUILD)/modules/%.so: $(BUILD)/rt/comp/%.o $(BUILD)/rt/shared.a comp/module.ver
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) -shared $(RT_TUNING) -ffp-contract=off $(CFLAGS) $(LDFLAGS) -Wl,--version-script,comp/module.ver -o $@ \
		$(filter-out %.ver,$^) -lm
