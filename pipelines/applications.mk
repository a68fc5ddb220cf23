# The same targets as study.mk, under the name by which the applications were released.

ifneq ($(origin PIPELINES),file)
include $(dir $(lastword $(MAKEFILE_LIST)))study.mk
endif
