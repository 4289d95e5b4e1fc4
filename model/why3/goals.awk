# Turns the answers of `why3 prove` for one file into rows named PREFIX/function/label.
BEGIN { OFS = "\t"; goals = answers = 0 }

/^File / {
    split($0, words, /[", ]+/)
    place = words[2] ":" words[4]
}

/^(Sub-goal|Goal) / {
    goal = $NF
    sub(/('vc)?\.$/, "", goal)
    label = ""
    if ($1 == "Sub-goal") {
        label = tolower($0)
        sub(/^sub-goal /, "", label)
        sub(/(,.*| of goal .*)$/, "", label)
        gsub(/ /, "-", label)
    }
    name = prefix "/" goal (label == "" ? "" : "/" label)
    if (++seen[name] > 1) name = name "." seen[name]
    goals++
}

/^Prover result is: / {
    answers++
    answer = substr($0, length("Prover result is: ") + 1)
    sub(/\([0-9.]+s, /, "(", answer)
    sub(/\.$/, "", answer)
    valid = answer ~ /^Valid /
    gave_up = answer ~ /^(Step limit exceeded|Unknown) /

    if (label == "smoke" && prefix == "why3/smoke") {
        status = gave_up ? "tested" : "failed"
        if (gave_up) answer = "false is not provable: " answer
        if (valid) answer = "false is provable, so the hypotheses contradict each other"
    } else {
        status = valid ? "proved" : gave_up ? "open" : "failed"
    }
    print status, name, place ", cvc4: " answer
}

END {
    if (goals == 0) print "failed", prefix, "no goals found"
    else if (answers != goals) print "failed", prefix, goals " goals, but " answers " answers"
}
