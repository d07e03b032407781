# Bars of "times faster than SQLite", with a mark at each goal. report.py supplies the terminal and
# $rows: label, goal, and the ratio at each of two sizes.
set datafile separator tab
set title "Times faster than SQLite" font ",15"
set key below horizontal reverse Left samplen 1.5
set rmargin 7
set border 1 linecolor "#808080"
set logscale x 2
set xrange [*<0.5:32<*]
set xtics nomirror out 2 textcolor "black"
set format x "%g×"
set yrange [|$rows| - 0.4:-0.6]
set ytics nomirror scale 0 textcolor "black"
set grid xtics linecolor "#d8d8d8" dashtype solid
set arrow from 1, graph 0 to 1, graph 1 nohead front linecolor "#404040"
set style fill solid noborder
# A figure stands after its bar, and after a goal's mark that would cross it.
end(ratio, goal) = goal > ratio && goal < 1.25 * ratio ? goal : ratio < 1 ? 1 : ratio
plot $rows using 3:0:(1):3:($0 - 0.36):($0 - 0.02):ytic(1) with boxxyerror linecolor "#8db8dd" title small, \
     $rows using 4:0:(1):4:($0 + 0.02):($0 + 0.36) with boxxyerror linecolor "#27608f" title large, \
     $rows using 2:($0 - 0.44):(0):(0.88) with vectors nohead linewidth 2 linecolor "#e08a1e" title "goal", \
     $rows using (end($3, valid(2) ? $2 : 0)):($0 - 0.19):(sprintf("%.1f", $3)) with labels left offset 0.4,0 font ",9" notitle, \
     $rows using (end($4, valid(2) ? $2 : 0)):($0 + 0.19):($4 > 0 ? sprintf("%.1f", $4) : "") with labels left offset 0.4,0 font ",9" notitle
