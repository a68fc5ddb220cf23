# Draws means.svg from the means.csv of monte_carlo.py, in the current folder.
set terminal svg size 960,820 font "sans,13" noenhanced background "white"
set output "means.svg"
set datafile separator ","
set datafile columnheaders
set border 3
set tics nomirror
set lmargin 7
set tmargin 2
set autoscale xfix
set y2range [0:1]
set ytics 0.2
set key at graph 1, graph 1 bottom right maxrows 1 samplen 2
set style line 1 linewidth 1.8 linecolor "#0072b2"
set style line 2 linewidth 1 linecolor "#e69f00"
set style line 3 linewidth 1 linecolor "black" dashtype (3,3)

of(name) = strcol("series") eq series ? column(name) : NaN

set multiplot layout 4,1
do for [panel = 1:4] {
    series = word("Q1 Q2 Q3 Q2", panel)
    methods = panel < 4 ? "hard soft smoother" : "stated"
    priors = panel < 4 ? "priors on the data's scale" : "the stated priors, hard constraints"
    set label 1 series.", ".priors at graph 0, graph 1 offset 0,1
    set xlabel (panel < 4 ? "" : "month")
    plot "means.csv" using "month":(of("unpublished")) axes x1y2 with filledcurves x1 \
            linecolor "#f3ead3" title "no data", \
        "" using "month":(of("truth")) with lines linewidth 2.5 linecolor "#b4bac1" title "truth", \
        for [m = 1:words(methods)] "" using "month":(of(word(methods, m))) with lines \
            linestyle m title word(methods, m)
    unset key
}
unset multiplot
