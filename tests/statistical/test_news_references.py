"""news against statsmodels' Kalman smoother, and on the sampler's own posteriors."""

import numpy as np
from statsmodels.tsa.statespace.dynamic_factor import DynamicFactor

from panels import read_group
from revisions import parameters, published, standardised_as, write_panel, write_run


def kalman_smoother(data, chain):
    """Its stationary start differs from our start at zero, but 85 months forget both."""
    model = DynamicFactor(data, k_factors=2, factor_order=2, error_order=2)
    transition = np.hstack([np.diag(lag) for lag in chain.phi.T])
    values = [chain.loading, np.exp(chain.h[:-2]), transition, chain.psi]
    return model.smooth(np.concatenate([part.ravel() for part in values]))


def test_releases_and_revisions_match_statsmodels(run, tmp_path):
    chain = parameters()
    old, new = (
        write_run(run, write_panel(run, tmp_path / vintage, published(vintage)), [chain])
        for vintage in ("2020-03", "2020-05")
    )
    ours = read_group(run("news", old, new).stdout, "news")
    panel, after = read_group(new), standardised_as(new, new)
    before = standardised_as(new, old)
    # Restating rounds, which statsmodels would take for hundreds of revisions.
    before = before.mask((before - after).abs() < 1e-9, after)
    updated = kalman_smoother(after, chain)
    theirs = updated.news(
        kalman_smoother(before, chain), impact_date="2020-04", comparison_type="previous"
    )

    impacts = theirs.weights.mul(theirs.news, axis=0).groupby(level="updated variable").sum()
    assert list(ours["target"][2:]) == ["HOUST", "HWI", "=SUM(A1)"]
    for target, name in enumerate(ours["target"][2:], 2):
        scale = panel["scale"][after.columns.get_loc(name)]
        by_series = impacts.xs(name, axis=1, level="impacted variable").loc[after.columns]
        expected = [*by_series.squeeze(), theirs.revision_impacts[name].iloc[0]]
        found = [*ours["release_by_series"][target], ours["revision"][target]]
        np.testing.assert_allclose(np.array(found) / scale, expected, atol=1e-8)

    newest = theirs.update_forecasts.groupby(level="updated variable").last()[after.columns]
    np.testing.assert_allclose(ours["expected"], newest * panel["scale"] + panel["center"])
    revised = kalman_smoother(after.where(before.notna()), chain)
    moved = (updated.smoothed_state - revised.smoothed_state)[:2, -1]
    np.testing.assert_allclose(ours["release"][:2], moved, atol=1e-8)


def test_the_sampler_leaves_little_unexplained(run, tmp_path):
    model = ["--factors", 2]
    run("simulate", *model, "--series", 24, "--months", 150, "--vintages", 2, "-o", tmp_path)
    for vintage in ("2020-05", "2020-06"):
        data = (tmp_path / f"{vintage}.csv").read_bytes()
        for stage in (["transform"], ["pattern"], ["build-precision", *model], ["sample-missing"]):
            data = run(*stage, stdin=data).stdout
        sampler = ["--chains", 2, "--draws", 400, "--thin", 2, "--threads", 1, "-q"]
        run("gibbs-dfm", *model, *sampler, "-o", tmp_path / f"{vintage}.h5", stdin=data)
    old, new = tmp_path / "2020-05.h5", tmp_path / "2020-06.h5"
    result = read_group(run("news", old, new).stdout, "news")

    # Over 200 effective draws leave an error of sd / 14; fixed volatilities add a little more.
    sd = read_group(new, "posterior")["f"][:, :, -1].std(axis=(0, 1))
    assert (np.abs(result["remainder"][:2]) < 0.4 * sd).all()
    assert (np.abs(result["release"][:2]) > 2 * sd).any()
