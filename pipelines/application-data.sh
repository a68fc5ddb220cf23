# shellcheck shell=bash disable=SC2154
# For plan-study: finds the data of the VAR applications. Each find_ function fills the array
# `inputs` with files, the one that sets the calendar first.

stale_days=31

# Prints the names in the setting transform.series.
configured_series() {
    transform -c "$CONFIG" --print-settings |
        sed -n '/"series": \[$/,/\]/ { /"series"/d; s/^ *"\([^?=,"]*\).*/\1/p; }'
}

find_single_series() {
    local names name folder=${DATA:-$RAW/series} absent=() stale
    mapfile -t names < <(configured_series)
    ((${#names[@]})) || die "CONFIG=$CONFIG lists no series; give them in transform.series"
    [[ $DATA ]] || fetch "$here/fetch-series" "$FRED_SERIES_URL" "$folder" "${names[@]}"
    for name in "${names[@]}"; do
        if [[ -f $folder/$name.csv ]] || { $dry_run && [[ -z $DATA ]]; }; then
            inputs+=("$folder/$name.csv")
        else
            absent+=("$name")
        fi
    done
    [[ ${absent[0]-} != "${names[0]}" ]] ||
        die "DATA=$folder has no ${names[0]}.csv, which sets the calendar; download it from FRED"
    ((${#absent[@]} == 0)) ||
        say "$folder has ${#inputs[@]} of the ${#names[@]} series; absent: ${absent[*]}"
    [[ -z $DATA && -d $folder ]] || return 0
    stale=$(find "$folder" -name '*.csv' -mtime +$stale_days -printf ' %f')
    [[ -z $stale ]] ||
        say "$folder: fetched over $stale_days days ago; delete to fetch again:$stale"
}

# The indexes to set beside weekly GDP. They are optional, and never fetched.
plan_indexes() {
    local folder=${INDEXES:-${DATA:-$RAW/series}} name files=()
    for name in ADS WEI; do
        [[ ! -f $folder/$name.csv ]] || files+=("$(realpath -- "$folder")/$name.csv")
    done
    [[ -z $INDEXES || ${#files[@]} -gt 0 ]] ||
        die "INDEXES=$INDEXES has neither ADS.csv nor WEI.csv; give the folder that holds them"
    fingerprint "${files[@]}" >"$scratch/new"
    place .stages/indexes
    assign_words INDEX_FILES "${files[@]}"
}

# The newest FRED-MD and FRED-QD vintages in DATA, or else its single series; without DATA, both TO.
find_vintage_pair() {
    local folder=${DATA:-$RAW} wanted=${TO#latest} database newest months=()
    if [[ $DATA ]]; then
        wanted=
        [[ -d $DATA ]] || die "DATA=$DATA is not a folder; give the one that holds the CSV files"
        [[ $(list_vintages "$DATA" md) ]] || { find_single_series; return; }
        mention_passed_over "$DATA"
    fi
    for database in md qd; do
        [[ $DATA ]] || fetch "$here/fetch-vintages" "$FRED_URL" "$RAW" "$TO" "$TO" $database
        newest=$(list_vintages "$folder" $database 2>/dev/null |
            grep "^$wanted" | tail -n 1) || true
        ! $dry_run || [[ $DATA$newest ]] || newest=$TO$'\t'$database-$TO.csv
        [[ $newest ]] || die "DATA=$folder has no FRED-QD vintage; add one, named as qd-2025-10.csv"
        inputs+=("$folder/${newest#*$'\t'}")
        months+=("${newest%%$'\t'*}")
    done
    say "using ${inputs[0]} and ${inputs[1]}"
    [[ ${months[0]} == "${months[1]}" ]] ||
        say "one of them is stale: FRED-MD is of ${months[0]}, and FRED-QD of ${months[1]}"
}

# The paper's size: 16 weekly, 5 monthly and 1 quarterly series over 500 weeks.
simulate_panel() {
    local name
    simulate -q --model var --weekly 16 --monthly 5 --quarterly 1 --periods 500 --lags 4 \
        --volatility-sd 0.02 ${SEED:+--seed "$SEED"} -o "$scratch"
    for name in panel.h5 truth.h5; do
        mv "$scratch/$name" "$scratch/new"
        place $name
    done
    # A later study on real data must not take this panel for its own.
    $dry_run || rm -f "$OUT/.stages/transform"
}
