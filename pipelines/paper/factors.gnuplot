# Prints an SVG of factors FIRST to LAST, from rows of realtime.csv in data.csv.
# usage: gnuplot -c factors.gnuplot FIRST LAST
first = int(ARG1)
last = int(ARG2)
rows = last - first + 1
set terminal svg size 960,(rows == 1 ? 380 : 220 * rows) font "sans-serif,13" noenhanced \
    background "white"
set datafile separator ","
set datafile columnheaders
set datafile missing NaN
stats "data.csv" using (strptime("%Y-%m-%d", strcol("date"))):"converged" nooutput

margin = 15 * 24 * 3600
set xdata time
set timefmt "%Y-%m-%d"
set format x "%Y-%m"
set xrange [STATS_min_x - margin:STATS_max_x + margin]
set border 3 linecolor "#666666"
set tics nomirror out
unset mxtics
set xzeroaxis linetype 1 linecolor "#cccccc"
set lmargin 7
set tmargin 2
set key tmargin right horizontal samplen 2

array PANEL[2] = ["unbalanced", "balanced"]
array NAME[2] = ["all series", "balanced panel"]
array COLOUR[2] = ["#1b1f24", "#1f6fc5"]
# A row of another factor or panel is missing, and so does not break a line.
of(name) = column("factor") == j && strcol("panel") eq PANEL[p] ? column(name) : NaN

set multiplot layout rows,1
do for [j = first:last] {
    set label 1 "Factor ".j at graph 0, graph 1 offset 0,1
    plot for [p = 1:2] "data.csv" using "date":(of("q16")):(of("q84")) with filledcurves \
            fillstyle transparent solid 0.18 noborder linecolor rgb COLOUR[p] notitle, \
        for [p = 1:2] "" using "date":(of("mean")) with linespoints pointtype 7 pointsize 0.35 \
            linewidth 1.6 linecolor rgb COLOUR[p] title NAME[p], \
        for [p = 1:2] "" using "date":(column("converged") > 0 ? NaN : of("mean")) with points \
            pointtype 6 linecolor "#d1242f" title (p == 1 && STATS_min_y == 0 ? "not converged" : "")
    unset key
}
unset multiplot
