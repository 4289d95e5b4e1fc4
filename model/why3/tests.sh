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
printf 'init 2\nclear\n' >"$traces/other.trace"
printf 'init 100000\n' >"$traces/large.trace"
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
has_row tested why3/replay '1 traces .* 5 steps; skipped 1 with other events and 1 with N'

echo "Why3: the replay notices a difference in size, dom or map, and a subject that stops"
for edit in '4s/"size":1/"size":2/' "4s/$b,$c/$c,$b/" '4s/2,0,1/2,1,0/' '4s/.*/{"error":"x"}/'; do
  exits 1 model/why3/replay "$traces" sed "$edit" "$scratch/answers"
  has_row failed why3/replay/paper.trace 'step 4, bind'
done
exits 1 model/why3/replay "$traces" head -n 4 "$scratch/answers"
has_row failed why3/replay/paper.trace 'the subject 4'
exits 1 model/why3/replay "$traces" false
has_row failed why3/replay/paper.trace 'false failed'
