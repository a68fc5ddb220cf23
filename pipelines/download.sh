# shellcheck shell=bash disable=SC2154
# Downloading, for a script that has set $site and $ways_on, the end of its messages.

# Locks FOLDER and sets $work to a folder in it, which goes when the script ends.
begin_downloads() {
    lock_folder "$1"
    work=$1/.download
    mkdir -p "$work"
    trap 'rm -rf "$work"' EXIT
}

# Writes $work/download. Fails if the server has no such file; ends the script if the transfer
# itself failed. The server is reported to hang on HTTP/2.
download() {
    local status=0
    curl --silent --show-error --fail --location --http1.1 --connect-timeout 10 \
        --speed-limit 100 --speed-time 60 --output "$work/download" "$1" 2>"$work/reason" ||
        status=$?
    case $status in
    0) return 0 ;;
    22) return 1 ;;
    18 | 56) die "$1: the download was cut short; run this again, or $ways_on" ;;
    *) die "cannot reach $site ($(head -n 1 "$work/reason")); $ways_on" ;;
    esac
}
