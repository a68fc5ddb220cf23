"""`make bench`: the cost of a sweep, effective draws per second, and two peers, on one core."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
from statsmodels.tsa.statespace.simulation_smoother import SimulationSmoother

from runs import ROBUST, estimate, keep_to_one_core, prepare, timed, vintage_or_simulated

SWEEPS = 8000


def print_steps(title, imputed, *settings):
    times = json.loads(subprocess.check_output(["sweeps", *settings, imputed]))
    print(f"\nMilliseconds a sweep, {title}\n{'':16}" + "".join(f"{name:>10}" for name in times))
    for step in times["plain"]:
        print(f"{step:16}" + "".join(f"{row[step]:10.3f}" for row in times.values()))
    print(f"{'whole sweep':16}" + "".join(f"{sum(row.values()):10.3f}" for row in times.values()))
    return next(iter(times.values()))


def effective_rates(imputed, *flags):
    """Per second of the whole run: the search, warm-up, crossings and writing are all counted."""
    summary, cost, _ = estimate(imputed, "--thin", 1, *flags)
    with h5py.File(summary) as file:
        ess = [file[f"{name}/ess_bulk"][:] for name in ("factor", "loading")]
    return np.concatenate([np.nanpercentile(block, [50, 5]) for block in ess]) / cost.seconds


def print_effective_rates(imputed):
    # One plain chain: two could settle in different modes, which would flatter the comparison.
    plain = effective_rates(imputed, "--sampler", "plain", "--chains", 1, "--warmup", 1000,
                            "--draws", SWEEPS)
    tuned = effective_rates(imputed, "--chains", 2, "--draws", SWEEPS // 2)
    print(f"\nEffective draws a second, from {SWEEPS} sweeps\n{'':8}"
          f"{'factors: median':>18}{'5%':>8}{'loadings: median':>18}{'5%':>8}")
    for name, row in (("tuned", tuned), ("plain", plain), ("ratio", tuned / plain)):
        print(f"{name:8}{row[0]:18.1f}{row[1]:8.2f}{row[2]:18.1f}{row[3]:8.2f}")


def smoother_of_errors(file):
    """The series with gaps, given the last draw of all else; the states are their AR(2) errors.

    A gap is an observation that says nothing of the state. Given as NaN, it would get draws of the
    wrong variance from statsmodels before 0.14.
    """
    y, posterior = file["panel/y"][:], file["posterior"]
    gaps = np.flatnonzero(np.isnan(y).any(0))
    common = (posterior["f"][0, -1].astype(float) @ posterior["loading"][0, -1].T)[:, gaps]
    psi, variance = posterior["psi"][0, -1][gaps], np.exp(posterior["h_last"][0][:, gaps])
    n = len(gaps)
    model = SimulationSmoother(n, 2 * n, n)
    model.bind(np.ascontiguousarray(np.nan_to_num(y[:, gaps] - common)))
    unseen = np.isnan(y[:, gaps].T)
    model["design"] = np.eye(n, 2 * n)[..., None] * ~unseen[:, None]
    model["obs_cov"] = np.eye(n)[..., None] * unseen[:, None]
    model["selection"] = np.eye(2 * n, n)
    model["transition"] = np.block([[np.diag(psi[:, 0]), np.diag(psi[:, 1])], [np.eye(n, 2 * n)]])
    model["state_cov"] = np.stack([np.diag(v) for v in np.roll(variance, -1, 0)], -1).astype(float)
    model.initialize_known(np.zeros(2 * n), np.diag(np.r_[variance[0], np.zeros(n)]))
    mean = model.smooth().smoothed_state[:n] + common.T
    return model.simulation_smoother(), mean[unseen]


def print_smoother(imputed, ours):
    posterior, exact = imputed.with_name("posterior.h5"), imputed.with_name("exact.h5")
    precision = imputed.with_name("exact-precision.h5")
    timed("build-precision", "--params", posterior, imputed, "-o", precision)
    timed("sample-missing", precision, "-o", exact)
    with h5py.File(posterior) as file, h5py.File(exact) as law:
        smoother, mean = smoother_of_errors(file)
        gap = np.max(abs(mean - law["imputed/mean"][:]) / np.sqrt(law["imputed/variance"][:]))
    smoother.simulate()
    start = time.process_time()
    for _ in range(10):
        smoother.simulate()
    theirs = (time.process_time() - start) * 100
    print(f"\nOne draw of the missing data: {ours:.3f} ms; statsmodels' simulation smoother "
          f"{theirs:.1f} ms ({theirs / ours:.0f} times). "
          f"Their means differ by {gap:.1g} sd at most.")


def print_factorstochvol(imputed, ours):
    with h5py.File(imputed) as file:
        np.savetxt(imputed.with_name("y.txt"), file["panel/y"][:])
    command = ["Rscript", Path(__file__).with_name("factorstochvol.R"), imputed.with_name("y.txt")]
    output = subprocess.check_output(command, text=True).split() if shutil.which("Rscript") else []
    if not output:
        print("factorstochvol: skipped, since R does not have it.")
        return
    version, theirs = output[0], float(output[1])
    for model, steps in ours.items():
        sweep = sum(steps.values())
        print(f"A sweep of the balanced panel, {model}: {sweep:.2f} ms; factorstochvol {version} "
              f"{theirs:.1f} ms ({theirs / sweep:.1f} times).")


def main(data, folder):
    keep_to_one_core()
    csv, title = vintage_or_simulated(data, "2022-09", folder)
    whole, _ = prepare(csv, folder / "whole")
    balanced, _ = prepare(csv, folder / "balanced", "--balanced")
    steps = print_steps(f"{title}, all series", whole)
    robust_csv, _ = vintage_or_simulated(data, "2022-09", folder, "--robust")
    robust, _ = prepare(robust_csv, folder / "robust", "--balanced", settings=ROBUST)
    print_factorstochvol(balanced, {
        "the paper's model": print_steps(f"{title}, balanced", balanced),
        "the robust model": print_steps(f"{title}, balanced, robust model", robust, *ROBUST)})
    print_effective_rates(whole)
    print_smoother(whole, steps["missing cells"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
