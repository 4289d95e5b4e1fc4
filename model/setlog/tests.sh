# shellcheck shell=bash
# Sourced by .ci/steps/why3, which defines the checks and these two folders.
: "${copy:?}" "${scratch:?}"

echo "{log}: without SETLOG no proof is run, and a wrong SETLOG is a failure"
exits 0 env -u SETLOG model/setlog/prove
has_row not-run setlog 'were not run'
for operation in abstract_remove abstract_bind remove bind; do
  has_row tested "setlog/sparse_set/$operation/small_states" 'enabled in'
done
exits 1 env SETLOG="$scratch/nowhere" model/setlog/prove
has_row failed setlog 'no setlog.pl'

echo "{log}: a missing SWI-Prolog is a failure, with advice"
touch "$scratch/setlog.pl"
exits 1 env SETLOG="$scratch" PATH="$scratch/no-provers" model/setlog/prove
advises 'apt-get install swi-prolog-nox'

echo "{log}: each operation is asked to be enabled, and each step of its witness to have a value"
exits 0 swipl -q -f none -t halt -g "conditions('model/setlog/sparse_set.slog', All),
  forall(member(valid(Name, _), All), format('asked\t~w\t~n', [Name]))" model/setlog/conditions.pl
for name in {abstract_remove,abstract_bind,remove,bind}/enabled {remove,bind}/enabled/{I,W,DomRest,Map_}; do
  has_row asked "$name"
done

# without_setlog OLD NEW: the forgram with this one change fails, with SWI-Prolog alone.
without_setlog() {
  fresh_copy model/setlog
  mutate sparse_set.slog "$1" "$2"
  exits 1 env -u SETLOG "$copy/prove"
}

# An operation, a piece of its text, and a guard too many to put before that piece.
over_guarded=(
  abstract_remove 'V in D & diff' 'V neq 0'
  abstract_bind 'V in D & D_ = {V}' 'D neq {V}'
  remove 'Size_ is Size - 1 & swap' '1 < Size'
  bind 'Size_ = 1 & swap' 'I < 2'
  remove 'I neq J &' 'I > J'
)

echo "{log}: an operation with a guard too many is stuck in a small state"
for ((i = 0; i < ${#over_guarded[@]}; i += 3)); do
  without_setlog "${over_guarded[i + 1]}" "${over_guarded[i + 2]} & ${over_guarded[i + 1]}"
  has_row failed "setlog/sparse_set/${over_guarded[i]}/small_states" 'the guard holds, but not the operation'
done
without_setlog 'is_member(D,V) :- V in D' 'is_member(D,V) :- V in D & V < 0'
has_row failed setlog/sparse_set/abstract_bind/small_states 'in no state'

echo "{log}: the claim that an operation is enabled cannot be left out, or assume what it likes"
without_setlog 'enabled(abstract_bind,' '% enabled(abstract_bind,'
advises 'for the operation'
without_setlog 'take(D_ = {V}' 'take(V = 0, []), take(D_ = {V}'
advises 'defines one new variable'
without_setlog 'take(D_ = {V}' 'take(X in D, []), take(D_ = {V}'
advises 'defines one new variable'
without_setlog 'take(D_ = {V}, [])], [D_]' 'take(D_ = {V}, [])], [abstract_bind]'
advises 'invariant or earlier step'
without_setlog '[I, inv2_function]' '[live]'
advises 'invariant or earlier step'
without_setlog 'abstract_bind, is_member' 'abstract_bind, abstract_bind'
advises 'guard on the state before'
without_setlog 'I neq J &' 'I neq J & foreach(W in {}, W = 0) &'
advises 'without a quantifier'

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

echo "{log}: a guard too many has a counterexample, even if no small state shows it"
for ((i = 0; i < ${#over_guarded[@]}; i += 3)); do
  rejected_at "${over_guarded[i]}/enabled" "${over_guarded[i + 1]}" "${over_guarded[i + 2]} & ${over_guarded[i + 1]}"
done
rejected_at bind/enabled 'Size_ = 1 & swap' 'Size < 1000 & Size_ = 1 & swap'
rejects_only setlog/sparse_set/bind/enabled
rejected_at bind/enabled/W 'take([0,W] in Dom' 'take([1,W] in Dom'
rejected_at members_are_live 'is_live(Map,Size,V) :- 0 < Size' 'is_live(Map,Size,V) :- 1 < Size'
