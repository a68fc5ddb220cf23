# shellcheck shell=bash
# How a stage's name becomes a command line. The tools in $BIN come first on the PATH.

# Fills the array `words` from the stage's variable, as $GIBBS_DFM for gibbs-dfm, split as the
# shell would. Flags alone are given to the stage's own tool.
stage_words() {
    local variable=${1//-/_}
    variable=${variable^^}
    eval "words=(${!variable-})"
    [[ ${words[0]:--} != -* ]] || words=("$1" "${words[@]}")
}

# Fills the array `shared` with the options that every run of the stage gets.
stage_options() {
    shared=(-c "$CONFIG")
    if [[ $SEED && ($1 == sample-missing || $1 == gibbs-dfm) ]]; then
        shared+=(--seed "$SEED")
    fi
}

# Prints all that decides a stage's result, apart from its input: its words, the content of any
# file among them, and its settings. Another program is not asked which settings it uses, since
# it may not understand the question: it depends on the whole file.
stage_record() {
    local words shared word program
    stage_words "$1"
    stage_options "$1"
    program=$(type -P -- "${words[0]}") ||
        die "cannot run ${words[0]} as the stage $1; check its path and that it is executable"
    printf '%s\n' "${words[@]}"
    for word in "$program" "${words[@]#--*=}"; do
        [[ ! -f $word ]] || sha256sum <"$word"
    done
    if [[ $program -ef $BIN/$1 ]]; then
        "${words[@]}" "${shared[@]}" --print-settings
    else
        printf '%s\n' "${shared[@]:2}"
        sha256sum <"$CONFIG"
    fi
}

# Fills the array `launcher` with what goes before the command that writes FILE. On a cluster Make
# has many jobs, so the stages that stay on the login node take turns.
stage_launcher() {
    if [[ -z ${CLUSTER-} ]]; then
        launcher=()
    elif [[ $CLUSTER_STAGES == all || " ${CLUSTER_STAGES//,/ } " == *" $1 "* ]]; then
        launcher=("$(dirname "${BASH_SOURCE[0]}")/slurm-job" "$2")
    else
        launcher=(flock "$OUT/.turn")
    fi
}

# usage: stage_run STAGE INPUT OUTPUT [OPTION...]
stage_run() {
    local words shared launcher
    stage_words "$1"
    stage_options "$1"
    # Another program might not know the flag.
    if [[ $1 == gibbs-* && $(type -P -- "${words[0]}") -ef $BIN/$1 ]]; then
        shared+=(--checkpoint "$(dirname -- "$3")/$1.checkpoint")
    fi
    stage_launcher "$1" "$3"
    "${launcher[@]}" "${words[@]}" "$2" -o "$3" "${shared[@]}" "${@:4}"
}
