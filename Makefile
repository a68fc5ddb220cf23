.DEFAULT_GOAL := all
include pipelines/build.mk
include pipelines/test.mk
