"""The calibration test fails when a term of the sampler is made wrong."""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

MUTANTS = {
    "the scale move's Jacobian": ("moves/ridge_stretch.c", " - terms->loadings * s", ""),
    "the scale move's prior term for h": ("moves/ridge_stretch.c", "rise = 2 * s;", "rise = s;"),
    "the joint move's prior of sigma2": ("volatilities.c", "(float)model->spec.sigma2_shape,",
                                         "(float)model->spec.sigma2_shape + 1,"),
    "the shear's prior mean": ("moves/ridge_shear.c", "loading[l] - prior->mean",
                               "loading[l] + prior->mean"),
}

ROBUST_MUTANTS = {
    "the shared scale's count": ("scales.c", "counted -= ending[t];", ""),
    "the prior of the levels, against the scale": ("moves/scale_level.c", "terms.gradient +=",
                                                   "terms.gradient -="),
    "the reflection's fit": ("moves/ridge_reflect.c", "change = -2 *", "change = -1 *"),
    "the prior of a trend's steps": ("trends.c", "(months - 1) / 2.0", "months / 2.0"),
    "the level before a leading gap": ("moves/gaps.c", " + pull / sigma2)", ")"),
    "the outlier's exchange": ("moves/gaps.c", "(gain[i] * CELL(state, root, series, to))",
                               "CELL(state, root, series, to)"),
    "the scales that are integrated out": ("volatilities.c", "(float)student_degrees(state, i);",
                                           "3 * (float)student_degrees(state, i);"),
}


def calibrate(bin_dir, folder, source, test):
    """Links the calibration test with one more file, which takes the place of the library's."""
    (folder / "mutant.c").write_text(source)
    subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={bin_dir.parent}", folder / "mutant",
                    f"MUTANT={folder / 'mutant'}"], check=True)
    return subprocess.run([folder / "mutant", test], capture_output=True, text=True)


@pytest.mark.parametrize("name", MUTANTS | ROBUST_MUTANTS)
def test_a_wrong_term_is_caught(bin_dir, tmp_path, name):
    file, right, wrong = (MUTANTS | ROBUST_MUTANTS)[name]
    test = "the_sweep_is_calibrated" if name in MUTANTS else "the_robust_sweep_is_calibrated"
    source = (ROOT / "libcommon/models/dfm" / file).read_text()
    assert source.count(right) == 1
    result = calibrate(bin_dir, tmp_path, source.replace(right, wrong), test)
    print(result.stdout)
    assert result.returncode == 1 and "largest |z|" in result.stdout
