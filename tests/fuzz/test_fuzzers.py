"""A short, repeatable run of each fuzzer; `make fuzz` is the long one."""
from pathlib import Path

import pytest
from project import BUILD, run

HERE = Path(__file__).parent
RUNS = 1000
# A seed alone does not repeat a run: logged comparisons hold addresses, and reloads go by time.
REPEATABLE = ["-seed=1", "-use_cmp=0", "-reload=0"]


@pytest.mark.parametrize("name", sorted(path.stem[5:] for path in HERE.glob("fuzz_*.c")))
def test_fuzzer_finds_nothing(name, tmp_path):
    words = [f"-dict={path}" for path in HERE.glob(f"{name}.dict")]
    log = run([BUILD / "fuzz" / f"fuzz_{name}", f"-runs={RUNS}", *REPEATABLE, "-close_fd_mask=3",
               "-print_funcs=0", *words, tmp_path, *HERE.glob(f"seeds/{name}")],
              cwd=tmp_path).stderr
    assert f"Done {RUNS} runs" in log
