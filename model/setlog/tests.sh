# shellcheck shell=bash
# Sourced by .ci/steps/why3, which defines the checks and these two folders.
: "${copy:?}" "${scratch:?}"

echo "{log}: without SETLOG nothing is run, and a wrong SETLOG is a failure"
exits 0 env -u SETLOG model/setlog/prove
has_row not-run setlog 'were not run'
exits 1 env SETLOG="$scratch/nowhere" model/setlog/prove
has_row failed setlog 'no setlog.pl'

echo "{log}: a missing SWI-Prolog is a failure, with advice"
touch "$scratch/setlog.pl"
exits 1 env SETLOG="$scratch" PATH="$scratch/no-provers" model/setlog/prove
advises 'apt-get install swi-prolog-nox'

if [[ -z ${SETLOG-} ]]; then
  echo "{log}: the tests of its verdicts were not run, because SETLOG is not set"
  return
fi

echo "{log}: only a true condition with satisfiable hypotheses is proved"
fresh_copy model/setlog
rm "$copy/sparse_set.slog"
exits 1 "$copy/prove"
has_row failed setlog 'no forgram'
mutate verdicts.pl 50_000_000 1_000_000
cat >"$copy/cases.slog" <<'END'
% X is existential, so {log} cannot negate this, and finds no counterexample to a false claim.
single(S) :- S = {X}.
forever(X) :- forever(X).
theorem(true, X > 1 implies X > 0).
theorem(false, X > 0 implies X > 1).
theorem(unsafe, set(S) implies single(S)).
theorem(unsafe_again, set(S) implies single(S)).
theorem(vacuous, X > 1 & X < 0 implies X > 5).
theorem(misspelt, singel(S) implies S = {}).
theorem(endless, forever(X) implies X > 0).
example(impossible, 1 in {}).
END
echo 'nothing(X) :- X = 1.' >"$copy/empty.slog"
echo 'theorem(cut, X > 1 implies' >"$copy/garbled.slog"
exits 1 "$copy/prove"
has_row proved setlog/cases/true
has_row failed setlog/cases/false counterexample
has_row failed setlog/cases/unsafe 'unsafe negation'
has_row failed setlog/cases/unsafe_again 'unsafe negation'
has_row failed setlog/cases/vacuous contradict
has_row failed setlog/cases/misspelt 'undefined procedure'
has_row open setlog/cases/endless 'no answer'
has_row failed setlog/cases/impossible 'no solution'
has_row failed setlog/empty 'no conditions'
has_row failed setlog/garbled

# rejected_at CONDITION OLD NEW: the forgram with this one change has a counterexample there.
rejected_at() {
  fresh_copy model/setlog
  mutate sparse_set.slog "$2" "$3"
  exits 1 "$copy/prove"
  has_row failed "setlog/sparse_set/$1" counterexample
}

echo "{log}: broken forgrams are rejected at the right condition"
rejected_at remove/inv4 'Map_ = {[V,J],[W,I] / MapRest}' 'Map_ = Map'
rejected_at bind_size 'Size_ =< Size' 'Size_ < Size'
rejected_at remove_tail 'swap(Dom,Map,V,I,Size_,Dom_,Map_)' 'swap(Dom,Map,V,I,Size,Dom_,Map_)'
rejected_at remove_gluing 'diff(D,{V},D_)' 'D_ = D'
rejected_at init/inv3 'Size = N.' 'Size is N + 1.'
