# make bench-profile: how the cost of `cupcut profile` grows with the rows of a contour.

.PHONY: bench-profile
bench-profile: command
	@$(PYTHON) tests/bench/profile_cost.py $(BUILD)/bin/cupcut
