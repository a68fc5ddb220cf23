"""Quantiles of samples that are hard to sort, on both sides of the size where the sort changes."""

import numpy as np
import pytest
from posteriors import read_group, write_posterior


@pytest.mark.parametrize("draws", [50, 64, 65])
def test_quantiles_hold_with_ties_outliers_and_no_spread(run, tmp_path, draws):
    f = np.random.default_rng(1).normal(size=(4, draws, 5, 1)).astype(np.float32)
    f[:, :, 1] = f[:, :, 1].round()
    f[0, :2, 2, 0] = 1e30, -1e30
    f[:, :, 3] = 7
    f[:, :, 4] *= 1e-30
    run("summarize", write_posterior(tmp_path / "in.h5", f=f), "-o", tmp_path / "out.h5")
    factor = read_group(tmp_path / "out.h5", "factor")
    expected = np.quantile(f.astype(float), factor["quantile"], axis=(0, 1))
    np.testing.assert_allclose(factor["quantiles"], expected, rtol=1e-12)
