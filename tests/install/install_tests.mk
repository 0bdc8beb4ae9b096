.PHONY: package-proof
package-proof:
	@tests/tools/packages run test deb package-proof
	@$(PYTHON) -m pytest -q tests/install/package_proof.py
