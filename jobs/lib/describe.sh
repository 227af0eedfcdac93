# shellcheck shell=bash
# Asks acns-mc what its arguments mean, so that no script parses options or case files.

# describe COMMAND...: runs the command with -check, which also refuses bad input early.
describe() {
    local notes status=0
    { notes=$("$@" -check 2>&1 >&3); } 3>&1 || status=$?
    # The run itself repeats the notes of a valid case.
    [ $status = 0 ] || printf '%s\n' "$notes" >&2
    return $status
}

# described KEY DESCRIPTION
described() {
    sed -n "s/^$1: //p" <<<"$2"
}
