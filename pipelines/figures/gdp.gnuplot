# Draws gdp.csv in the current folder, whole and with the extremes cut off.
# usage: gnuplot -c gdp.gnuplot svg|pdf TITLE UNITS gdp-panels.gnuplot
name = "gdp"; format = ARG1; heading = ARG2; units = ARG3
set datafile separator ","
set datafile columnheaders

stats "gdp.csv" using "mean" name "MEAN" nooutput
stats "gdp.csv" using (column("q84") - column("q16")) name "BAND" nooutput
stats "gdp.csv" using (strcol("published") ne "") name "PUBLISHED" nooutput
stats "gdp.csv" using "converged" name "CONVERGED" nooutput
middle = MEAN_median
reach = 2.5 * (MEAN_up_quartile - MEAN_lo_quartile) + BAND_median / 2

layers = '"gdp.csv" using 1:"q16":"q84" with filledcurves linecolor "#b9d3ea" title "68% band",'. \
    '"" using 1:"mean" with lines linewidth 1.3 linecolor "#14507f" title "posterior mean"'
if (PUBLISHED_sum > 0) {
    layers = layers.', "" using 1:"published" with points pointtype 2 pointsize 0.7 '. \
        'linewidth 1.5 linecolor "black" title "published quarter"'
}
if (CONVERGED_min == 0) {
    layers = layers.', "" using 1:(column("converged") > 0 ? NaN : column("mean")) with points '. \
        'pointtype 6 pointsize 0.6 linecolor "#c0392b" title "not converged"'
}

load ARG4
