# Plots `layers` whole, and below that within `reach` of `middle`, in the file partial-NAME.FORMAT.
# The figures of GDP set those, with `name`, `format`, `heading` and `units`, and then load this.
stats "gdp.csv" using "simulated" name "SIMULATED" nooutput
if (SIMULATED_max > 0) { heading = "SIMULATED DATA: ".heading }

if (format eq "svg") {
    set terminal svg size 960,640 dynamic font "sans-serif,13" noenhanced background "white"
} else {
    set terminal pdfcairo size 9.6in,6.4in font "sans-serif,13" noenhanced
}
set output "partial-".name.".".format

set xdata time
set timefmt "%Y-%m-%d"
set format x "%Y"
set autoscale xfix
set border 3 linecolor "#666666"
set tics nomirror out
unset mxtics
set grid ytics linetype 1 linecolor "#e5e5e5"
set lmargin 9
set ylabel units
set key bottom left Left reverse samplen 2

set multiplot layout 2,1
set title heading
plot @layers
set title "The same, without the extremes"
unset key
set yrange [middle - reach:middle + reach]
plot @layers
unset multiplot
