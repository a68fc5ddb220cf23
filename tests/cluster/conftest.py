"""The pipeline's fixtures. These tests need the Slurm that `make test-cluster` starts."""

from pipeline.conftest import shell_environment, site, study, vintages  # noqa: F401
