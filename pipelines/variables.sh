# shellcheck shell=bash disable=SC2153,SC2154,SC2034
# For plan-study: checks the variables of study.mk, and puts them in the form that it works with.

check_months() {
    local month='^([0-9]{4}-(0[1-9]|1[0-2])|latest)$'
    if [[ $STUDY == monthly-gdp ]]; then
        [[ $DATA || $TO =~ $month ]] || die "TO=$TO is not a vintage; write TO=2025-10 or TO=latest"
    elif [[ $plan == plan_real_time ]]; then
        [[ $FROM =~ $month && $TO =~ $month && ! $FROM > $TO ]] || die "FROM=$FROM TO=$TO is not a" \
            "range of months; write them as FROM=2020-01 TO=2022-12, or TO=latest"
    fi
}

# Fills `panels`.
read_panels() {
    local panel
    mapfile -t panels < <(tr -s ', ' '\n' <<<"$PANELS" | awk 'NF && !seen[$0]++')
    for panel in "${panels[@]:-}"; do
        [[ $panel == balanced || $panel == unbalanced ]] ||
            die "PANELS=${panels[*]}: use balanced, unbalanced or both"
    done
}

# Gives the variable a home folder in place of ~/, and checks that what it names, if anything, exists.
read_path() {
    local -n path=$1
    path=${path/#\~\//${HOME-}/}
    [[ -z $path || -e $path ]] || die "$1=$path: no such folder or file; check the path"
}

read_config() {
    CONFIG=${CONFIG/#\~\//${HOME-}/}
    [[ -f $CONFIG || $CONFIG == */* || ! -f $here/$CONFIG.json ]] || CONFIG=$here/$CONFIG.json
    [[ -f $CONFIG ]] || die "CONFIG=$CONFIG: no such file; give one, or a preset of $here:" \
        "$(basename -as .json -- "$here"/*.json | paste -sd ' ')"
}

# THREADS=chains is a thread for each chain, but on this machine no more than it has cores.
read_threads() {
    local words options
    if [[ $THREADS == chains ]]; then
        stage_command "$sampler"
        is_own_tool "$sampler" || words=("$sampler")
        THREADS=$(stage_settings "$sampler" | sed -n 's/^ *"chains": \([0-9]*\).*/\1/p')
        [[ $CLUSTER ]] || ((THREADS < $(nproc))) || THREADS=$(nproc)
    fi
    [[ $THREADS =~ ^[1-9][0-9]*$ ]] || die "THREADS=$THREADS is not a number of threads; try 1"
}

read_variables() {
    BIN=$(realpath -e -- "$BIN")
    # Make runs a job on each core, so no library may start threads of its own.
    export PATH=$BIN:$PATH OPENBLAS_NUM_THREADS=1
    # These stages have no variable in study.mk, so one of their name is not meant for us.
    unset REALTIME NEWS SCORE REPORT MERGE_SETTINGS
    [[ $OUT == [^-]* ]] || die "OUT=$OUT is not a folder's name; give one, as OUT=results"
    [[ $OUT != '~'* ]] || die "OUT=$OUT: your shell left the ~ as it is; write the full path"
    OUT=${OUT%/}
    [[ $KEEP == all || $KEEP == summaries ]] || die "KEEP=$KEEP: use all or summaries"
    [[ $STUDY != fit ]] || read_own_data
    check_months
    read_panels
    read_config
    read_threads
    read_path RIVALS
    [[ $STUDY =~ ^(demo|fit|.*-simulated)$ ]] || read_path DATA
    [[ $STUDY != gdp-nowcasts ]] || read_path GDP
    [[ $STUDY != weekly-gdp ]] || read_path INDEXES
}
