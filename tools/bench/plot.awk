# Draws time against memory as SVG, both on log scales, from lines of  RUN PEAK_MIB SECONDS.
# A run that is named after a budget is suffice's, and those are joined by a line.

function x_of(mebibytes) {
    return LEFT + (RIGHT - LEFT) * log(mebibytes / 32) / log(4096 / 32)
}

function y_of(seconds) {
    return BOTTOM - (BOTTOM - TOP) * log(seconds / 2.5) / log(640 / 2.5)
}

function label(x, y, anchor, colour, words) {
    printf "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n",
        x, y, anchor, colour, words
}

function rule(path) {
    printf "<path d=\"%s\" stroke=\"#ddd\"/>\n", path
}

BEGIN {
    LEFT = 60; RIGHT = 620; TOP = 20; BOTTOM = 330
    OURS = "#0b62a4"; THEIRS = "#b3541e"; INK = "#333"
    print "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 650 380\" width=\"650\"" \
        " font-family=\"sans-serif\" font-size=\"12\">"
    print "<rect width=\"650\" height=\"380\" fill=\"white\"/>"
    for (size = 32; size <= 4096; size *= 2) {
        rule(sprintf("M%.0f %dV%d", x_of(size), TOP, BOTTOM))
        label(x_of(size), BOTTOM + 16, "middle", INK, size)
    }
    for (time = 2.5; time <= 640; time *= 2) {
        rule(sprintf("M%d %.0fH%d", LEFT, y_of(time), RIGHT))
        label(LEFT - 6, y_of(time) + 4, "end", INK, time " s")
    }
    label((LEFT + RIGHT) / 2, BOTTOM + 38, "middle", INK, "Peak resident size, MiB")
}

{
    ours = $1 ~ /^[0-9]+[MG]$/
    x = x_of($2)
    y = y_of($3)
    if (ours && count > 0 && x - last_x < 1)
        next # the larger budget went unused
    last_x = x
    printf "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"4\" fill=\"%s\"/>\n", x, y, ours ? OURS : THEIRS
    if (ours) {
        label(x, y + (++count % 2 ? -9 : 18), "middle", OURS, (count == 1 ? "suffice -m " : "") $1)
        line = line sprintf("%.0f,%.0f ", x, y)
    } else {
        label(x, y - 9, "middle", THEIRS, $1)
    }
}

END {
    printf "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\"/>\n</svg>\n", line, OURS
}
