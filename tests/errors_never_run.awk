# Reads `gcov --branch-probabilities`, and writes to the file `list` each line whose error was never
# made. A line's own count cannot tell: `ok || FAIL(...)` counts as run when all is well,
# but then one of its calls was never executed.

BEGIN { FS = ":" }
$3 == "Source" { file = $4 }
$2 + 0 > 0 {
    place = ""
    if (!/[ (](FAIL|FAIL_IN|error_set|hdf_cannot_(read|write))\(/ || $1 ~ /-/) next
    place = file ":" $2 + 0
    source = $0
    sub(/^[^:]*:[^:]*: */, "", source)
}
/^call/ && place {
    if (!(place in text)) places[++total] = place
    text[place] = source
    if (/never executed/) unmade[place]
}
END {
    printf "" >list
    for (i = 1; i <= total; i++)
        if (places[i] in unmade) {
            print places[i] ": " text[places[i]] >list
            never++
        }
    printf "errors never made: %d of %d\n", never, total
}
