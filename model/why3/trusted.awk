# Prints "LINE: WORD" for each thing in a WhyML file that Why3 would take on trust.
# It cuts the text into tokens as Why3 does, so that layout, comments and strings hide nothing
# and raise no alarm.
BEGIN {
    # `clone` copies a module's `val`s for types that may not meet them, and `meta` can declare
    # an order well founded.
    split("axiom val assume any diverges partial clone meta", words, " ")
    for (i in words) trusted[words[i]] = 1
    depth = in_string = 0

    # A number ends where its digits do: `1axiom` is two tokens.
    number = "^(0[xX][0-9a-fA-F_]*([.][0-9a-fA-F]*)?([pP][-+]?[0-9]+)?|0[oO][0-7_]+|0[bB][01_]+|" \
        "[0-9][0-9_]*([.][0-9]*)?([eE][-+]?[0-9]+)?)"
}

# Moves `token` off the front of `rest`, if the pattern matches there.
function take(pattern) {
    if (!match(rest, pattern)) return 0
    token = substr(rest, 1, RLENGTH)
    rest = substr(rest, RLENGTH + 1)
    return 1
}

{
    rest = $0
    while (rest != "") {
        if (in_string) {
            if (take("^\"")) in_string = 0
            else if (!take("^\\\\.")) rest = substr(rest, 2)
        } else if (take("^[(][*][)]")) {
            continue  # multiplication, even inside a comment
        } else if (take("^[(][*]")) {
            depth++
        } else if (depth > 0) {
            if (take("^[*][)]")) depth--
            else rest = substr(rest, 2)
        } else if (take("^\"")) {
            in_string = 1
        } else if (take("^[[][@#][^]]*]?")) {
            # Attributes such as vc:divergent switch goals off. Only a label is known to be harmless.
            if (token !~ /^\[@expl:.*]$/) print FNR ": " token
        } else if (take("^[A-Za-z_][A-Za-z0-9_']*")) {
            if (token in trusted) print FNR ": " token
        } else if (!take(number)) {
            rest = substr(rest, 2)
        }
    }
}
