# The figures of docs/simulate.md. They take minutes, so `make test` leaves them out.

.PHONY: simulate-proof simulate-bench
simulate-proof: all
	@$(LATHE_PYTHON) tests/simulate/proof.py

simulate-bench: command
	@$(LATHE_PYTHON) tests/simulate/speed.py
