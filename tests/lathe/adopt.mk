.PHONY: proof-adopt
proof-adopt: packages
	@$(MAKE) -s -j$(BUILD_JOBS) all >/dev/null
	@$(PYTHON) -m pytest -q -rP -n 4 tests/lathe/adopt_proof.py
