# Compares a subject's answers with the states of the proved program. Prints the first difference
# and exits with 1, or else prints on how many steps the whole layout was compared.
#
# Each line is tagged: `universe` and the values of U before each start, then `step` and a line of
# the trace, `why3` and what it printed there, and `subject` and its answer. Values are only ever
# text, since awk would round 64 bits.
BEGIN { step = ""; steps = exact = differs = 0 }

function differ(what) {
    print "step " steps ", " step ": " what
    differs = 1
    exit 1
}

# The text of the subject's field `name`, without brackets.
function field(name, pattern,    text) {
    if (!match(answer, "\"" name "\":" pattern)) differ("no " name " in the answer " answer)
    text = substr(answer, RSTART, RLENGTH)
    gsub(/^.*:|[][]/, "", text)
    return text ""
}

$1 == "universe" {
    n = NF - 1
    split("", offset)
    for (i = 0; i < n; i++) offset[value[i] = $(i + 2) ""] = i
}

$1 == "step" {
    steps++
    event = $2
    step = substr($0, length("step ") + 1)
    # The paper fixes the layout for these only, and only within their guards. Once it is free,
    # it stays so: two right sets go on from different arrays.
    if (event == "init") fixed = 1
    else if (event == "remove" || event == "bind") fixed = fixed && ($3 in member)
    else if (event != "save" && event != "restore") fixed = 0
}

$1 == "why3" {
    if (NF != 2 * n + 2) differ("Why3 printed " (NF - 1) " numbers for N = " n)
    size_before = size
    size = $2 + 0
    split("", member)
    for (i = 0; i < n; i++) {
        proved_dom[i] = value[$(i + 3)]
        proved_map[i] = $(n + i + 3) ""
        if (i < size) member[proved_dom[i]] = 1
    }
}

$1 == "subject" {
    answer = substr($0, length("subject ") + 1)
    gsub(/[ \t\r]/, "", answer)
    if ((found = field("size", "-?[0-9]+")) != size "") differ("size is " found ", Why3 has " size)
    if (split(field("dom", "[[][-0-9,]*]"), dom, ",") != n) differ("the length of dom is not " n)
    if (split(field("map", "[[][-0-9,]*]"), map, ",") != n) differ("the length of map is not " n)

    for (i = 0; i < n && fixed; i++) {
        if (dom[i + 1] "" != proved_dom[i]) differ("dom[" i "] is " dom[i + 1] ", Why3 has " proved_dom[i])
        if (map[i + 1] "" != proved_map[i]) differ("map[" i "] is " map[i + 1] ", Why3 has " proved_map[i])
    }
    exact += fixed

    # What is proved of every layout: the members, the inverse, and the tail that a restore needs.
    keeps_tail = event !~ /^(init|init_with|insert)$/
    for (i = 0; i < n; i++) {
        v = dom[i + 1] ""
        if (!(v in offset)) differ("dom[" i "] is " v ", which is outside the universe")
        if (i < size && !(v in member)) differ(v " is a member, but not in Why3")
        if (map[offset[v] + 1] "" != i "") differ("map is not the inverse of dom at " v)
        if (keeps_tail && i >= size && i >= size_before && v != dom_before[i])
            differ("dom[" i "] is in the tail, and went from " dom_before[i] " to " v)
        dom_before[i] = v
    }
}

END { if (!differs) print exact }
