# shellcheck shell=bash disable=SC2154
# Finds the data of the VAR applications. Each function fills the array `inputs` with files, the
# one that sets the calendar first.

# Prints the names in the setting transform.series.
configured_series() {
    transform -c "$CONFIG" --print-settings |
        sed -n '/"series": \[$/,/\]/ { /"series"/d; s/^ *"\([^?=,"]*\).*/\1/p; }'
}

check_data() {
    DATA=${DATA/#\~\//$HOME/}
    [[ -e $DATA ]] || die "DATA=$DATA: no such folder or file; check the path"
}

find_single_series() {
    local names name absent=()
    mapfile -t names < <(configured_series)
    ((${#names[@]})) || die "CONFIG=$CONFIG lists no series; give them in transform.series"
    if [[ -z $DATA ]]; then
        DATA=$RAW/series
        "$here/fetch-series" "$FRED_SERIES_URL" "$DATA" "${names[@]}"
    fi
    check_data
    [[ -f $DATA/${names[0]}.csv ]] ||
        die "DATA=$DATA has no ${names[0]}.csv, which sets the calendar; download it from FRED"
    for name in "${names[@]}"; do
        if [[ -f $DATA/$name.csv ]]; then inputs+=("$DATA/$name.csv"); else absent+=("$name"); fi
    done
    ((${#absent[@]} == 0)) ||
        say "$DATA has ${#inputs[@]} of the ${#names[@]} series; absent: ${absent[*]}"
}

# The newest FRED-MD and FRED-QD vintages in DATA, or else its single series.
find_vintage_pair() {
    local kind newest
    if [[ -z $DATA ]]; then
        [[ $TO =~ ^[0-9]{4}-(0[1-9]|1[0-2])$ ]] || die "TO=$TO is not a vintage; write TO=2025-10"
        "$here/fetch-vintages" "$FRED_URL" "$RAW" "$TO" "$TO"
        "$here/fetch-vintages" "$FRED_URL" "$RAW" "$TO" "$TO" qd
        inputs=("$RAW/$TO.csv" "$RAW/qd-$TO.csv")
        return
    fi
    check_data
    [[ -d $DATA ]] || die "DATA=$DATA is not a folder; give the one that holds the CSV files"
    if [[ -z $(list_vintages "$DATA") ]]; then
        find_single_series
        return
    fi
    for kind in md qd; do
        newest=$(list_vintages "$DATA" $kind | tail -n 1)
        [[ $newest ]] || die "DATA=$DATA has no FRED-QD vintage; add one, named as qd-2025-10.csv"
        inputs+=("$DATA/${newest#*$'\t'}")
    done
    say "using ${inputs[0]} and ${inputs[1]}"
}
