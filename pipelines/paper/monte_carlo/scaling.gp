# Draws scaling.svg from the scaling.csv of monte_carlo.py, in the current folder.
set terminal svg size 900,640 font "sans,13" background "white"
set output "scaling.svg"
set datafile separator ","
set multiplot layout 2,2 title "One draw of the missing data, on simulated VARs"
set logscale y
set ylabel "CPU milliseconds"
set grid ytics linecolor "#dddddd" dashtype 1
set border 3
set tics nomirror
set key center right samplen 2
array SIZE[4] = ["monthly", "quarterly", "periods", "lags"]
array LABEL[4] = ["monthly series", "quarterly series", "months", "lags"]
array METHOD[3] = ["hard", "soft", "Durbin-Koopman"]
array COLOUR[3] = ["#0072b2", "#e69f00", "#555555"]
do for [panel = 1:4] {
    set xlabel LABEL[panel]
    plot for [m = 1:3] "scaling.csv" skip 1 \
        using (strcol(1) eq SIZE[panel] ? $2 : NaN):(column(2 + m)) \
        with linespoints linewidth 2 pointtype 3 + 2 * m pointsize 0.6 \
        linecolor rgb COLOUR[m] title METHOD[m]
    unset key
}
unset multiplot
