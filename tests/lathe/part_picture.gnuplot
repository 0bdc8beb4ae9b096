# The README's picture. part_picture.py puts the data above this.

set terminal svg size 900,260 font "sans,13" background "white"
set multiplot

# The bar, and over it what is left. A thread lies between the stock's two bounds.
set lmargin at screen 0.02
set rmargin at screen 0.20
set tmargin at screen 0.90
set bmargin at screen 0.20
set size ratio -1
set xrange [-40:2]
set yrange [-26:26]
unset border
unset tics
unset key
set xlabel "before parting off"
set style fill solid noborder
set object 1 rectangle from -40, -25 to 1, 25 behind fillcolor rgb "#fbe3bb" fillstyle solid noborder
plot for [side in "1 -1"] $may using 1:3:1:2:(side * $3):(side * $4) \
        with boxxyerror linecolor rgb "#b0b0b0", \
    for [side in "1 -1"] $must using 1:3:1:2:(side * $3):(side * $4) \
        with boxxyerror linecolor rgb "#707070"

unset object 1
set size noratio
set lmargin at screen 0.27
set rmargin at screen 0.98
set xrange [0:*] noextend
set yrange [0:128]
set border 3
set xtics 5 nomirror out offset 0, 0.4
set ytics 0, 50, 100 nomirror out format "%g%%"
set xlabel "seconds in feed moves" offset 0, 0.8
set key at screen 0.62, 1 center top horizontal samplen 2 reverse Left
plot $tools using 2:(0):(0):(128) with vectors nohead linecolor rgb "#c8c8c8" notitle, \
    $tools using (($1 + $2) / 2):(116):3 with labels font "sans,11" notitle, \
    $cut using 1:3 with lines linecolor rgb "#0072b2" linewidth 2 title "feed, of F", \
    $cut using 1:2 with lines linecolor rgb "#e69f00" linewidth 2 title "power, of the limit"
unset multiplot
