# Draws gdp.csv in the current folder, whole and with the extremes cut off.
# usage: gnuplot -c gdp.gnuplot svg|pdf TITLE UNITS
if (ARG1 eq "svg") {
    set terminal svg size 960,640 dynamic font "sans-serif,13" noenhanced background "white"
} else {
    set terminal pdfcairo size 9.6in,6.4in font "sans-serif,13" noenhanced
}
set output "partial-gdp.".ARG1
set datafile separator ","
set datafile columnheaders

stats "gdp.csv" using "mean" name "MEAN" nooutput
stats "gdp.csv" using (column("q84") - column("q16")) name "BAND" nooutput
stats "gdp.csv" using (strcol("published") ne "") name "PUBLISHED" nooutput
stats "gdp.csv" using "converged" name "CONVERGED" nooutput
reach = 2.5 * (MEAN_up_quartile - MEAN_lo_quartile) + BAND_median / 2

set xdata time
set timefmt "%Y-%m-%d"
set format x "%Y"
set autoscale xfix
set border 3 linecolor "#666666"
set tics nomirror out
unset mxtics
set grid ytics linetype 1 linecolor "#e5e5e5"
set lmargin 9
set ylabel ARG3
set key bottom left Left reverse samplen 2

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

set multiplot layout 2,1
set title ARG2
plot @layers
set title "The same, without the extremes"
unset key
set yrange [MEAN_median - reach:MEAN_median + reach]
plot @layers
unset multiplot
