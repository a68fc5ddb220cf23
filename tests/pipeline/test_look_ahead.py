"""A real-time study may use nothing that was published after each vintage."""

import h5py


def arrays(path):
    """Every array's values, as text so that NaN equals itself. The history names the folder."""
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        datasets = (name for name in names if isinstance(file[name], h5py.Dataset))
        return {name: str(file[name][()].tolist()) for name in datasets}


def test_a_vintages_results_do_not_depend_on_later_files(study):
    data = study.variables["DATA"]
    study.make(OUT="with-later", PANELS="unbalanced")
    for month in ("2020-02", "2020-03"):
        (data / f"{month}.csv").unlink()
    study.make(OUT="alone", PANELS="unbalanced")
    for name in ("panel.h5", "unbalanced/posterior.h5", "unbalanced/summary.h5"):
        alone, with_later = (
            arrays(study.folder / out / "2020-01" / name) for out in ("alone", "with-later")
        )
        assert alone and alone == with_later
