# The benchmark's picture. bench.py puts the data and the times above this.

set terminal svg size 900,640 font "sans,14" background "white"
set style line 1 linecolor rgb "#0072b2" linewidth 2.5
set style line 2 linecolor rgb "#8c8c8c" linewidth 1.5
set style line 3 linecolor rgb "#e69f00" linewidth 1.5
set xrange [8:-100]
set lmargin at screen 0.10
set rmargin at screen 0.97
set border 3
set tics nomirror out
set grid ytics linetype 1 linecolor rgb "#e8e8e8"
set format x ""
set multiplot

set tmargin at screen 0.91
set bmargin at screen 0.58
set ylabel "power, % of the limit"
set yrange [0:120]
set ytics 0, 25, 100
set key at screen 0.53, 0.98 center top horizontal samplen 2 reverse Left
plot 100 linecolor rgb "black" dashtype 2 notitle, \
    $constant using 1:2 with lines linestyle 2 \
        title sprintf("constant feed: %.0f s", constant_seconds), \
    $pid using 1:2 with lines linestyle 3 title sprintf("tuned pid: %.0f s", pid_seconds), \
    $cupcut using 1:2 with lines linestyle 1 title sprintf("cupcut: %.0f s", cupcut_seconds)

unset key
set tmargin at screen 0.55
set bmargin at screen 0.26
set ylabel "feed, mm/rev"
set yrange [0:0.85]
set ytics 0, 0.2
plot $constant using 1:3 with lines linestyle 2, $pid using 1:3 with lines linestyle 3, \
    $cupcut using 1:3 with lines linestyle 1

set tmargin at screen 0.23
set bmargin at screen 0.12
set format x "%g"
set xlabel "Z of the tip, mm (the edge meets each step up to 7 mm before the tip does)"
set ylabel "stock, mm"
set yrange [0:2.2]
set ytics 0, 1
plot $blank with filledcurves y=0 linecolor rgb "#b8b8b8"
unset multiplot
