# The panel, and `make gui`.

# Beside the command, so that the sandbox has it on its PATH as an installed system would.
all: $(BUILD)/bin/cupcut-panel
$(BUILD)/bin/cupcut-panel:
	@mkdir -p $(@D) && ln -sfr configs/panel/cupcut-panel $@

GUI ?= axis
CONFIG ?= turning

.PHONY: gui gui-proof
gui:
	@tests/tools/packages run gui
	@$(MAKE) --no-print-directory -j$(BUILD_JOBS) all
	@$(PYTHON) tests/panel/open_gui.py $(GUI) $(CONFIG) $(BUILD)/gui

# Leaves its screenshots in build/screenshots.
gui-proof:
	@tests/tools/packages run test gui
	@$(MAKE) --no-print-directory -j$(BUILD_JOBS) all
	@$(PYTHON) -m pytest -q tests/panel/gui_proof.py
