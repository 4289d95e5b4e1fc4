# shellcheck shell=bash
# Faults planted in a copy of labeling.mlw, each of which must leave a goal open.
# Sourced by prove, which defines `row`, `run_why3` and this folder.
: "${scratch:?}"

# control NAME FUNCTION/LABEL OLD NEW: with OLD changed to NEW, that goal must not be proved.
control() {
  local name=why3/control/$1 goal=why3/labeling/$2 text="" status="" detail
  [[ ! -f labeling.mlw ]] || text=$(<labeling.mlw)
  if [[ $text != *"$3"* ]]; then
    row failed "$name" "labeling.mlw does not contain: $3"
    return
  fi
  printf '%s\n' "${text/"$3"/"$4"}" >"$scratch/labeling.mlw"
  # An open goal gives a status too, so the answers decide.
  run_why3 . "$scratch/labeling.mlw" -T Labeling -G "${2%/*}'vc" || true
  IFS=$'\t' read -r status _ detail < <(
    awk -v prefix=why3/labeling -f goals.awk "$scratch/answers" | grep -F $'\t'"$goal"$'\t'
  ) || true
  case $status in
  open) row tested "$name" "leaves $goal open: ${detail#*cvc4: }" ;;
  proved) row failed "$name" "$goal is proved in spite of the fault" ;;
  *)
    cat "$scratch/log" >&2
    row failed "$name" "no answer for $goal"
    ;;
  esac
}

run_controls() {
  control value-not-removed refute_latest_decision/removed \
    'l.store <- remove l.store d.variable d.value;' ''
  control checkpoint-not-restored refute_latest_decision/restored \
    'l.store <- restore l.store d.before;' ''
  control variable-unfixed next/all-fixed \
    'first_unfixed l.store' 'first_unfixed { l.store with count = l.store.count - 1 }'
}
