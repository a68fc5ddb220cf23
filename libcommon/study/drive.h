/* A study from its request to its last line. Each returns the exit status. */
#ifndef RAGGED_STUDY_DRIVE_H
#define RAGGED_STUDY_DRIVE_H

#include "study/request.h"

/* Plans the study, has Make run the plan, and says how it ended. */
int drive_request(Request *request);

/* The same for the plan that the current folder holds; with `goals`, Make runs only those. */
int drive_again(const Make *make, const Names *goals);

#endif
