# shellcheck shell=bash
# What the scripts of this folder share.

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# Moves NEW over TARGET unless they are equal, so that Make sees only real changes.
replace_if_changed() {
    if cmp -s -- "$1" "$2"; then rm -- "$1"; else mv -- "$1" "$2"; fi
}

# Holds FOLDER until this script and all its children have ended.
lock_folder() {
    mkdir -p -- "$1"
    exec 9>"$1/.lock"
    if ! flock --nonblock 9; then
        say "another run is using $1; waiting for it"
        flock 9
    fi
}

# Prints each month from FROM to TO, as YYYY-MM.
months_between() {
    local month=$((10#${1%-*} * 12 + 10#${1#*-} - 1)) last=$((10#${2%-*} * 12 + 10#${2#*-} - 1))
    for (( ; month <= last; month++)); do
        printf '%04d-%02d\n' $((month / 12)) $((month % 12 + 1))
    done
}

# Prints "YYYY-MM<tab>name", sorted, for each vintage in a folder or a zip. The Fed has named them
# 2020-05.csv, FRED-MD_2024m03.csv, FRED-MD-2025m05.csv and 2026-01-md.csv. With a second word,
# qd, it lists FRED-QD's instead, whose names must say so.
list_vintages() {
    local name pattern='(^|/)(fred-?md[-_]|md-)?([0-9]{4})[-m](0[1-9]|1[0-2])(-md)?\.csv$'
    [[ ${2-} != qd ]] || pattern='(^|/)(fred-?qd[-_]|qd-)([0-9]{4})[-m](0[1-9]|1[0-2])\.csv$'
    if [[ -d $1 ]]; then
        (cd -- "$1" && find -L . -maxdepth 2 -type f -printf '%P\n')
    else
        unzip -Z1 "$(literal_for_unzip "$1")"
    fi | while IFS= read -r name; do
        if [[ ${name,,} =~ $pattern ]]; then
            printf '%s-%s\t%s\n' "${BASH_REMATCH[3]}" "${BASH_REMATCH[4]}" "$name"
        fi
    done | sort
}

# Prints the file that list_vintages found in SOURCE as NAME.
print_vintage() {
    if [[ -d $1 ]]; then
        cat -- "$1/$2"
    else
        unzip -p "$(literal_for_unzip "$1")" "$(literal_for_unzip "$2")"
    fi
}

# unzip reads wildcards in the names of members and of the archive itself.
literal_for_unzip() {
    printf '%s\n' "$1" | sed 's/[[*?]/[&]/g'
}
