"""The default start and sampler recover the factors of simulated panels."""

import numpy as np

from chains import impute, simulate
from panels import read_group

PANELS = 10


def recover(run, folder, seed):
    imputed = impute(run, simulate(run, folder, series=40, factors=8, months=240, seed=seed))
    posterior = run("gibbs-dfm", "--threads", 1, "--chains", 2, "--thin", 3, imputed).stdout
    summary = run("summarize", stdin=posterior).stdout
    truth, cells = read_group(folder / "truth.h5", "truth"), read_group(imputed, "pattern")
    true_values = {"factor": truth["f"], "loading": truth["loading"][8:],
                   "missing": truth["y"][cells["cell_time"], cells["cell_series"]]}
    covered = {}
    for name, true in true_values.items():
        quantiles = read_group(summary, name)["quantiles"][:, -len(true):]
        covered[name] = np.mean((quantiles[1] <= true) & (true <= quantiles[3]))
    mean = read_group(summary, "factor")["mean"]
    return covered, min(np.corrcoef(mean[:, j], truth["f"][:, j])[0, 1] for j in range(8))


def test_bands_cover_the_truth_as_often_as_they_should(run, tmp_path):
    results = [recover(run, tmp_path / str(seed), seed) for seed in range(1, PANELS + 1)]
    for name in ("factor", "loading", "missing"):
        shares = np.array([covered[name] for covered, _ in results])
        print(f"{name}: {shares.mean():.3f}, from {shares.min():.3f} to {shares.max():.3f}")
        assert abs(shares.mean() - 0.68) < 4 * shares.std(ddof=1) / np.sqrt(PANELS)
    assert 0.63 <= np.mean([covered["factor"] for covered, _ in results]) <= 0.73
    assert min(correlation for _, correlation in results) > 0.8
