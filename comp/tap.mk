# A trace holds a copy of the model's state, which only the same model on the same kind of
# processor can resume. MODEL_TAG tells such builds apart.

MODEL_FILES := $(sort $(wildcard comp/model/*/*.[ch] comp/tap.[ch]))
MODEL_TAG := $(shell (cat $(MODEL_FILES); $(CC) -dumpmachine) | sha256sum | cut -c 1-16)
PROJECT_CFLAGS += -DMODEL_TAG=0x$(MODEL_TAG)ULL

$(BUILD)/rt/comp/cupcut.o $(foreach kind,host checked fuzz,$(BUILD)/$(kind)/userspace/trace/start.o): \
	$(MODEL_FILES)
