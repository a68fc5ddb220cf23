# Draws indexes.csv in the current folder. Each index is given the mean and standard deviation that
# GDP has in the same weeks, since its own units are not those of growth over a quarter.
# usage: gnuplot -c indexes.gnuplot svg|pdf TITLE UNITS gdp-panels.gnuplot
name = "indexes"; format = ARG1; heading = ARG2; units = ARG3
set datafile separator ","
set datafile columnheaders

stats "indexes.csv" using "gdp" name "GDP" nooutput
middle = GDP_median
reach = 3 * (GDP_up_quartile - GDP_lo_quartile)

layers = '"indexes.csv" using 1:2 with lines linewidth 1.6 linecolor "#14507f" title "weekly GDP"'
do for [i = 3:GDP_columns] {
    stats "indexes.csv" using 2:i name "PAIR" nooutput
    layers = layers.sprintf(', "" using 1:(%g + %g * (column(%d) - %g)) with lines ', \
        PAIR_mean_x, PAIR_stddev_x / PAIR_stddev_y, i, PAIR_mean_y). \
        sprintf('dashtype %d linewidth 1.4 linecolor "%s" title columnhead(%d)', \
        2 * i - 4, word("#c0392b #2e8b57", i - 2), i)
}

load ARG4
