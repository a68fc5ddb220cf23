/* The settings files that come with the tools, in pipelines/. */
#ifndef RAGGED_IO_PRESET_H
#define RAGGED_IO_PRESET_H

/* What -c NAME means, as a new string: the file NAME, or else pipelines/presets/NAME.json. */
char *preset_resolve(const char *name);

#endif
