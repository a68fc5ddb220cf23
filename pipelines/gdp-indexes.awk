# Sets weekly indexes of activity beside weekly GDP. The first file is gdp.csv. Each later one is an
# index, named as its file, with a date and a value in its first two columns. Daily values are
# averaged over weeks that end on Saturday. Writes the table, and its correlations to `correlations`.
BEGIN { FS = OFS = ","; RS = "\r\n|\r|\n"; QUARTER = 13; LEAST_WEEKS = 3 }

function fail(message) {
    print message >"/dev/stderr"
    failed = 1
    exit 1
}

# Weeks are numbered from 1 March of year 0, a Wednesday. Returns -1 for what is not a date.
function week_of(date,    part, year, month, day) {
    sub(/[ T].*/, "", date)
    split(date, part, /[-:\/]/)
    if (date ~ /^[0-9][0-9][0-9][0-9][-:\/][0-9][0-9]?[-:\/][0-9][0-9]?$/) {
        year = part[1] + 0; month = part[2] + 0; day = part[3] + 0
    } else if (date ~ /^[0-9][0-9]?\/[0-9][0-9]?\/[0-9][0-9][0-9][0-9]$/) {
        year = part[3] + 0; month = part[1] + 0; day = part[2] + 0
    }
    if (month < 1 || month > 12 || day < 1 || day > 31) return -1
    if (month < 3) { year--; month += 12 }
    day += 365 * year + int(year / 4) - int(year / 100) + int(year / 400)
    return int((day + int((153 * (month - 3) + 2) / 5) + 2) / 7)
}

# The weights of 13-week growth, scaled to sum to 1 so that the index keeps its units.
function smoothed(i, last,    s, week, total) {
    for (s = 1; s < 2 * QUARTER; s++) {
        week = last - s + 1
        if (!((i, week) in count)) return ""
        total += (s <= QUARTER ? s : 2 * QUARTER - s) * sum[i, week] / count[i, week]
    }
    return sprintf("%.6g", total / QUARTER ^ 2)
}

function correlate(i, sample, left_out,    t, n, x, y, sx, sy, xx, yy, xy, spread) {
    for (t = 1; t <= weeks; t++) {
        if (value[i, t] == "" || substr(dates[t], 1, 4) == left_out) continue
        x = gdp[t]; y = value[i, t]
        n++; sx += x; sy += y; xx += x * x; yy += y * y; xy += x * y
    }
    spread = n < LEAST_WEEKS ? 0 : (xx - sx * sx / n) * (yy - sy * sy / n)
    print name[i], sample, n + 0,
        (spread > 0 ? sprintf("%.3f", (xy - sx * sy / n) / sqrt(spread)) : "") >correlations
    return spread > 0
}

FILENAME == ARGV[1] {
    if (FNR > 1) { dates[++weeks] = $1; gdp[weeks] = $3 }
    next
}

{
    while (FILENAME != ARGV[current + 1]) current++
    sub(/^\357\273\277/, "")
    gsub(/"|^ +| +$/, "")
    gsub(/ *[,\t] */, ",")
    week = week_of($1)
    if ($1 == "" || FNR == 1 && week < 0) next
    if (week < 0) fail(FILENAME ":" FNR ": \"" $1 "\" is not a date; write rows as 2020-04-11,-1.5")
    if ($2 ~ /^(\.|NA|NaN|#N\/A)?$/) next
    if ($2 !~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/)
        fail(FILENAME ":" FNR ": \"" $2 "\" is not a number; write rows as 2020-04-11,-1.5")
    sum[current, week] += $2
    count[current, week]++
}

END {
    if (failed) exit 1
    print "index,sample,weeks,correlation" >correlations
    line = "date,gdp"
    for (i = 1; i < ARGC - 1; i++) {
        name[i] = ARGV[i + 1]
        gsub(/.*\/|\.csv$/, "", name[i])
        line = line OFS name[i]
        for (t = 1; t <= weeks; t++) value[i, t] = smoothed(i, week_of(dates[t]))
        if (!correlate(i, "all", ""))
            fail(ARGV[i + 1] ": too few weeks in common with GDP; give daily or weekly values " \
                 "that cover the sample")
        correlate(i, "without 2020", "2020")
    }
    print line
    for (t = 1; t <= weeks; t++) {
        line = dates[t] OFS gdp[t]
        for (i = 1; i < ARGC - 1; i++) line = line OFS value[i, t]
        print line
    }
}
