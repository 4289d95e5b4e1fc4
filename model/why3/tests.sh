# shellcheck shell=bash
# Sourced by .ci/steps/why3, which defines the checks and these two folders.
: "${copy:?}" "${scratch:?}"

echo "Why3: a broken swap, a strict bind and a narrowing insert are rejected, and nothing else"
fresh_copy model/why3
mutate sparse_set.mlw 's.map[b] <- i' 's.map[b] <- j'
mutate sparse_set.mlw '[@expl:size] s.size = 1' '[@expl:size] s.size < old s.size'
mutate sparse_set.mlw '[@expl:size] s.size = old s.size + 1' '[@expl:tail] narrows (old s) s'
exits 1 "$copy/prove" sparse_set.mlw
has_row open why3/sparse_set/swap/inv4
has_row open why3/sparse_set/bind/size
has_row open why3/sparse_set/insert/tail
rejects_only 'why3/sparse_set/(swap/.*|bind/size|insert/tail)'

echo "Why3: the restore theorem needs the tail to stay as it is"
fresh_copy model/why3
mutate sparse_set.mlw 'before.size <= i < before.n' 'before.size < i < before.n'
exits 1 "$copy/prove" backtracking.mlw
has_row open why3/backtracking/restore_theorem/assertion
rejects_only 'why3/backtracking/restore_theorem/.*'

echo "Why3: the smoke goal notices a contradictory contract"
fresh_copy model/why3
mutate sparse_set.mlw '[@expl:size] s.size = 1' 'false'
exits 1 "$copy/prove" smoke.mlw
has_row failed why3/smoke/tour/smoke 'false is provable'

echo "Why3: the smoke goal of labeling notices one too"
fresh_copy model/why3
mutate labeling.mlw '[@expl:ends] result = None -> l.progress = Finished' 'false'
exits 1 "$copy/prove" smoke.mlw
has_row failed why3/smoke/labeling_tour/smoke 'false is provable'

echo "Why3: a planted fault fails if it is proved, cannot be planted, or does not parse"
fresh_copy model/why3
mutate labeling.mlw '[@expl:restored] same_members restored d.before.state' '[@expl:restored] d.value < d.value + 1'
mutate labeling.mlw 'l.store <- remove l.store' 'l.store <-  remove l.store'
mutate controls.sh 'count = l.store.count - 1' 'count = ('
exits 1 "$copy/prove" controls
has_row failed why3/control/checkpoint-not-restored 'is proved'
has_row failed why3/control/value-not-removed 'does not contain'
has_row failed why3/control/variable-unfixed 'no answer'

echo "Why3: every file is found, and must parse, have goals and assume nothing"
fresh_copy model/why3
rm "$copy"/*.mlw
mkdir "$copy/deep"
echo 'module Empty end' >"$copy/deep/empty.mlw"
echo 'module Garbled let' >"$copy/garbled.mlw"
printf 'module Trusting\n  axiom a: false\n  goal g: false\nend\n' >"$copy/trusting.mlw"
exits 1 "$copy/prove"
has_row failed why3/deep/empty 'no goals'
has_row failed why3/garbled 'error'
has_row failed why3/trusting 'axiom'
has_row failed why3/smoke 'missing'

echo "Why3: what it would take on trust is rejected, wherever it stands"
fresh_copy model/why3
cat >"$copy/trusting.mlw" <<'END'
module Trusting
  use int.Int
  let inside () ensures { false } = (); val lie () : unit ensures { false } in lie ()
  let split () ensures { false } = assume
    { false }
  let commented () ensures { false } = assume (* a (* nested *) comment *) { false }
  let chosen () : int = any int ensures { result > 0 }
  let endless () ensures { false } diverges = while 0 < 1 do () done
  let excused () ensures { false } = [@vc:divergent] while 0 < 1 do () done
  val partial stop () : unit
  let times () = (*) 2 3 let after_times () = assume { false } (* *)
  let opening () = "\"(*" let after_string () = assume { false } (* *)
  let labelled () = [@expl:(* "] assume { false } (* " *)
  (* " (*) *) val after_comment () : unit (* " *)
  constant one: int = 1axiom after_number: false
  clone relations.Reflexive
  meta "rewrite_def" function one
end
END
exits 1 "$copy/prove" trusting.mlw
for found in '3: val' '4: assume' '6: assume' '7: any' '8: diverges' '9: .@vc:divergent.' '10: partial' \
  '11: assume' '12: assume' '13: assume' '14: val' '15: axiom' '16: clone' '17: meta'; do
  has_row failed why3/trusting "trusting.mlw:$found would be taken on trust"
done
# Why3 itself accepts these lies.
for lie in inside split commented endless excused; do has_row proved "why3/trusting/$lie(/.*)?"; done

echo "Why3: the same words in comments, strings, labels and longer names are no alarm"
cat >"$copy/honest.mlw" <<'END'
module Honest
  (* assume { false } (* nested *) (*) [@vc:divergent]
  val lie () : unit
  axiom a: false *)
  let words () = "assume { false } \" diverges \
    val \\"
  let interval (val' any_1 x'val: int) ensures { [@expl:any val] result = val' } = let _ = any_1, x'val in val'
end
END
exits 0 "$copy/prove" honest.mlw
has_row proved 'why3/honest/interval.*'

echo "Why3: a missing prover is a failure, with advice"
exits 1 env PATH="$scratch/no-provers" model/why3/prove
advises 'apt-get install why3 cvc4'

echo "Why3: the replay agrees with right arrays, and counts what it skips"
traces=$scratch/traces
mkdir -p "$traces/pending"
printf 'init 2\nshuffle\n' >"$traces/other.trace"
printf 'init 100000\n' >"$traces/large.trace"
printf 'init_with -9223372036854775808 9223372036854775807\n' >"$traces/wide.trace"
{ echo 'init 1'; printf 'save\n%.0s' {1..300}; } >"$traces/long.trace"
printf 'init 1\n' >"$traces/pending/unreviewed.trace"
exits 1 model/why3/replay "$traces" true
has_row failed why3/replay 'no trace .* was replayed'

printf '%s\r\n' '# The low end of 64 bits.' 'init 3 -9223372036854775808' '' 'save' \
  'remove -9223372036854775808  # the first' 'bind -9223372036854775807' 'restore' >"$traces/paper.trace"
a=-9223372036854775808 b=-9223372036854775807 c=-9223372036854775806
cat >"$scratch/answers" <<END
{"size":3,"dom":[$a,$b,$c],"map":[0,1,2]}
{"size":3,"dom":[$a,$b,$c],"map":[0,1,2]}
{"size":2,"dom":[$c,$b,$a],"map":[2,1,0]}
{"size":1,"dom":[$b,$c,$a],"map":[2,0,1]}
{"map": [2, 0, 1], "live": [], "size": 3, "dom": [$b, $c, $a]}
END
exits 0 model/why3/replay "$traces" cat "$scratch/answers"
has_row tested why3/replay \
  '1 traces .* 5 steps, on the exact layout at 5; skipped 2 with N .*, 1 with more .* and 1 not understood'

echo "Why3: the replay notices a difference in size, dom or map, and a subject that stops"
# differs EDIT DETAIL: the right answers, after this sed script, are rejected.
differs() {
  exits 1 model/why3/replay "$traces" sed "$1" "$scratch/answers"
  has_row failed 'why3/replay/.*' "$2"
}
differs '4s/"size":1/"size":2/' 'step 4, bind.*: size is 2, Why3 has 1'
differs "4s/$b,$c/$c,$b/" "step 4, bind.*: dom.0. is $c, Why3 has $b"
differs '4s/2,0,1/2,1,0/' 'step 4, bind.*: map.1. is 1, Why3 has 0'
differs '4s/.*/{"error":"x"}/' 'step 4, bind.*: no size'
exits 1 model/why3/replay "$traces" head -n 4 "$scratch/answers"
has_row failed why3/replay/paper.trace 'the subject 4'
exits 1 model/why3/replay "$traces" false
has_row failed why3/replay/paper.trace 'false failed'

echo "Why3: the replay takes every event, and any layout where that is free"
traces=$scratch/free
mkdir "$traces"
# Right answers, in layouts that are not Why3's.
cat >"$scratch/table" <<'END'
init_with 5 1 2 3         | 4 | 2,1,3,5,4 | 1,0,2,4,3
insert 4                  | 5 | 4,1,3,5,2 | 1,4,2,0,3
save                      | 5 | 4,1,3,5,2 | 1,4,2,0,3
remove_below 2            | 4 | 4,2,3,5,1 | 4,1,2,0,3
Remove_Above +04          | 3 | 4,2,3,5,1 | 4,1,2,0,3
intersect 3 -7 2 5        | 2 | 2,3,4,5,1 | 4,0,1,2,3
remove 2                  | 1 | 3,2,4,5,1 | 4,1,0,2,3
clear                     | 0 | 3,2,4,5,1 | 4,1,0,2,3
restore                   | 5 | 3,2,4,5,1 | 4,1,0,2,3
init 2                    | 2 | 0,1       | 0,1
remove 0                  | 1 | 1,0       | 1,0
init 2                    | 2 | 0,1       | 0,1
remove 9223372036854775807| 2 | 1,0       | 1,0
init 2                    | 2 | 0,1       | 0,1
bind -1                   | 0 | 1,0       | 1,0
END
cut -d '|' -f 1 "$scratch/table" >"$traces/free.trace"
awk -F '|' '{ print "{\"size\":" $2 ",\"dom\":[" $3 "],\"map\":[" $4 "]}" }' "$scratch/table" |
  tr -d ' ' >"$scratch/answers"
exits 0 model/why3/replay "$traces" cat "$scratch/answers"
has_row tested why3/replay '1 traces .* 15 steps, on the exact layout at 4; skipped 0 .*, 0 .* and 0 '

echo "Why3: a free layout still has Why3's size and members, an inverse and an untouched tail"
differs '1s/5,4/4,5/; 1s/4,3/3,4/' 'step 1, init_with.*: 4 is a member, but not in Why3'
differs '2s/:5/:4/' 'step 2, insert 4: size is 4, Why3 has 5'
differs '4s/4,2,3,5,1/4,1,3,5,2/; 4s/4,1,2,0,3/1,4,2,0,3/' 'step 4, remove_below 2: 1 is a member'
differs '5s/3,5,1/3,1,5/; 5s/4,1,2,0,3/3,1,2,0,4/' 'step 5, remove_above 4: dom.4. is in the tail'
differs '6s/4,0,1,2,3/4,1,0,2,3/' 'step 6, intersect.*: map is not the inverse of dom at 2'
differs '7s/3,2,4/3,9,4/' 'step 7, remove 2: dom.1. is 9, which is outside'
differs '8s/5,1]/5,1,1]/' 'step 8, clear: the length of dom'
differs '9s/2,3]/2,3,0]/' 'step 9, restore: the length of map'
differs '10s/0,1/1,0/g' 'step 10, init 2: dom.0. is 1, Why3 has 0'
differs '13s/:2/:1/' 'step 13, remove .*: size is 1, Why3 has 2'
differs '15s/:0/:2/' 'step 15, bind -1: size is 2, Why3 has 0'

echo "Why3: a step that the proved program refuses is a failure"
printf 'init 1\nrestore\n' >"$traces/free.trace"
exits 1 model/why3/replay "$traces" head -n 2 "$scratch/answers"
has_row failed why3/replay/free.trace 'step 2, restore: the proved program refuses it'
