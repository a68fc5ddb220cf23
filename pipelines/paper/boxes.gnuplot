# Prints an SVG of the box plots in data.csv, with lines at the paper's BOUND and the THINNING.
# usage: gnuplot -c boxes.gnuplot BOUND THINNING
set terminal svg size 960,320 font "sans-serif,13" noenhanced background "white"
set datafile separator ","
set datafile columnheaders
stats "data.csv" using "min":"max" nooutput

set logscale y
set yrange [(STATS_min_x < 1 ? STATS_min_x : 1) / 1.5:(STATS_max_y > ARG1 ? STATS_max_y : ARG1) * 1.5]
set xrange [-0.6:STATS_records - 0.4]
set ylabel "sweeps for one effective draw"
set border 3 linecolor "#666666"
set tics nomirror out
set boxwidth 0.4
set key tmargin right horizontal samplen 3
plot ARG1 + 0 dashtype 2 linewidth 1.5 linecolor "#e08a00" title "the paper's bound", \
    ARG2 + 0 dashtype 3 linewidth 1.5 linecolor "#666666" title "least thinning", \
    "data.csv" using 0:"25%":"min":"max":"75%":xtic(1) with candlesticks whiskerbars 0.5 \
        fillstyle empty linecolor "#1f6fc5" notitle, \
    "" using 0:"50%":"50%":"50%":"50%" with candlesticks linewidth 2.5 linecolor "#1f6fc5" notitle
