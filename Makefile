.DEFAULT_GOAL := all
include pipelines/build.mk
