/* What a file or an option may ask for. Anything larger is refused before it is allocated. */
#ifndef RAGGED_IO_LIMITS_H
#define RAGGED_IO_LIMITS_H

enum {
    LIMIT_ROWS = 100000,            /* periods of a panel; FRED-MD has about 800 */
    LIMIT_SERIES = 10000,           /* FRED-MD has about 130 */
    LIMIT_PANEL_CELLS = 20000000,   /* periods times series */
    LIMIT_HORIZON = 1200,           /* periods appended to a panel */
    LIMIT_CHAINS = 1024,            /* of one sampler run */
    LIMIT_DRAWS = 10000000,         /* of one chain */
    LIMIT_ARRAY_VALUES = 1 << 28,   /* read from an HDF5 file in one piece */
    LIMIT_LABELS = 1 << 22,         /* strings in one HDF5 array */
    LIMIT_LINE_BYTES = 1 << 20,     /* one line of a CSV file */
    LIMIT_TEXT_BYTES = 1 << 28,     /* a whole CSV file */
    LIMIT_SETTINGS_BYTES = 1 << 20, /* a JSON settings file */
};

#endif
