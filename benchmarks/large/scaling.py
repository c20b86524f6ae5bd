"""Time and peak memory of Bratu's problem on a line by the number of states, beside SciPy's.

usage: python3 benchmarks/large/scaling.py COMMAND... (how to run continuation)
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import baseline

SIZES, HEIGHT = (200, 2_000, 5_000, 20_000, 50_000), 4


def ours(command: list[str], n: int) -> tuple[float, int, float, float]:
    """The fold, the samples, and the seconds and megabytes of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        model, result = Path(folder, "bratu.ode"), Path(folder, "result.json")
        model.write_text(
            f"par p=0\nu0=0\nu{n + 1}=0\nu[1..{n}]'={(n + 1) ** 2}*(u[j-1]-2*u[j]+u[j+1])+p*exp(u[j])\n")
        options = f"--vary p=0:4 --box u{n // 2}=-1:{HEIGHT} --no-search --no-switching --no-cycles --json"
        start = time.perf_counter()
        with result.open("w") as output:
            process = subprocess.Popen([*command, "diagram", str(model), *options.split()], stdout=output)
            usage = os.wait4(process.pid, 0)[2]
        seconds, diagram = time.perf_counter() - start, json.loads(result.read_text())
    [fold], [branch] = diagram["points"], diagram["branches"]
    return fold["parameters"]["p"], len(branch["samples"]), seconds, usage.ru_maxrss / 1024


def main() -> None:
    print("states  samples  seconds     MB  SciPy: steps  seconds  ratio  folds differ by")
    for n in SIZES:
        fold, samples, seconds, megabytes = ours(sys.argv[1:], n)
        start = time.perf_counter()
        [theirs], steps = baseline.folds(n, HEIGHT)
        peer = time.perf_counter() - start
        print(f"{n:6} {samples:8} {seconds:8.2f} {megabytes:6.0f} {steps:13} {peer:8.2f} {seconds / peer:6.1f}"
              f"  {abs(fold - theirs):.0e}", flush=True)


if __name__ == "__main__":
    main()
