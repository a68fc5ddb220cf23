# shellcheck shell=bash
# The vintages in a SOURCE, which is a folder or a zip. The tool vintage-names reads their names.

name_files() {
    if [[ -d $1 ]]; then
        (cd -- "$1" && find -L . -maxdepth 2 -type f -printf '%P\n')
    else
        unzip -Z1 "$(literal_for_unzip "$1")"
    fi | vintage-names
}

# usage: list_vintages SOURCE md|qd
# Prints "YYYY-MM<tab>name", sorted. A reissued vintage hides the first issue.
list_vintages() {
    name_files "$1" | LC_ALL=C sort -t $'\t' -k2,2 -k3,3r -k4 | awk -F'\t' -v database="$2" '
        $1 == database && $3 == "reissued" { reissued[$2] }
        $1 == database && ($3 == "reissued" || !($2 in reissued)) { print $2 FS $4 }'
}

# Prints the file that list_vintages found in a zip as NAME.
print_vintage() {
    unzip -p "$(literal_for_unzip "$1")" "$(literal_for_unzip "$2")"
}

# unzip reads wildcards in the names of members and of the archive itself.
literal_for_unzip() {
    printf '%s\n' "$1" | sed 's/[[*?]/[&]/g'
}
