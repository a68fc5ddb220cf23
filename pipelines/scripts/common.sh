# shellcheck shell=bash
# What the scripts of this folder share.

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# Holds FOLDER until this script and all its children have ended.
lock_folder() {
    mkdir -p -- "$1"
    exec 9>>"$1/.lock"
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

# Prints the folder of the tools: installed beside pipelines/, or built in the checkout.
tools_folder() {
    local root
    root=$(realpath -- "$(dirname "${BASH_SOURCE[0]}")/../..")
    if [[ -d $root/bin ]]; then echo "$root/bin"; else echo "$root/build/bin"; fi
}
