# shellcheck shell=bash disable=SC2154
# Downloading, for a script that has set $site and $ways_on, the end of its messages.

# Locks FOLDER and sets $work to a folder in it, which goes when the script ends.
begin_downloads() {
    lock_folder "$1"
    work=$1/.download
    mkdir -p "$work"
    trap 'rm -rf "$work"' EXIT
}

# Writes $work/download and sets `http_status`; ends the script if the transfer itself failed. After
# a 429 or a passing fault of the server, curl waits as long as it is asked to, or else 1, 2 and 4
# seconds, and tries again. The server is reported to hang on HTTP/2.
request() {
    local status=0
    http_status=$(curl --silent --show-error --fail --location --http1.1 --connect-timeout 10 \
        --speed-limit 100 --speed-time 60 --retry 3 --retry-max-time 120 \
        --write-out '%{http_code}' --output "$work/download" "$1" 2>"$work/reason") || status=$?
    case $status in
    0) return 0 ;;
    22) return 1 ;;
    18 | 56) die "$1: the download was cut short; run this again, or $ways_on" ;;
    *) die "cannot reach $site ($(head -n 1 "$work/reason")); $ways_on" ;;
    esac
}

# Fails only if the server has no such file. Any other refusal ends the script.
download() {
    ! request "$1" || return 0
    case $http_status in
    404 | 410) return 1 ;;
    429) die "$1: HTTP 429, too many requests; run this again later, or $ways_on" ;;
    5*) die "$1: HTTP $http_status, a fault of the server; run this again later, or $ways_on" ;;
    *) die "$1: HTTP $http_status, the server refuses it; $ways_on" ;;
    esac
}
