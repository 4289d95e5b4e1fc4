#!/bin/sh
# An adapter of protocol 1. It knows eleven events, and dies on any other request.

# keep TEST OPERAND: keeps the members for which `[ MEMBER TEST OPERAND ]` holds.
keep() {
  kept=
  for member in $members; do
    if test "$member" "$1" "$2"; then kept="$kept $member"; fi
  done
  members=$kept
}

while read -r event values; do
  case $event in
  hello)
    echo '{"protocol":1,"name":"shell","range":[-9,9],"max_n":5,"unguarded":["remove","bind"],' \
      '"events":["init_with","remove","bind","remove_below","remove_above","intersect","clear",' \
      '"insert","save","restore"]}'
    continue
    ;;
  init)
    n=${values%% *} value=0 members='' trail=''
    case $values in *' '*) value=${values#* } ;; esac
    while [ $((n -= 1)) -ge 0 ]; do
      members="$members $value" value=$((value + 1))
    done
    ;;
  init_with) members=$values trail= ;;
  remove) keep -ne "$values" ;;
  bind) keep -eq "$values" ;;
  remove_below) keep -ge "$values" ;;
  remove_above) keep -le "$values" ;;
  intersect)
    for value in $members; do
      case " $values " in *" $value "*) ;; *) keep -ne "$value" ;; esac
    done
    ;;
  clear) members= ;;
  insert) members="$members $values" ;;
  save) trail="$members;$trail" ;;
  restore) members=${trail%%;*} trail=${trail#*;} ;;
  *) echo "unknown request: $event" >&2 && exit 1 ;;
  esac
  size=0 live=
  for member in $members; do
    size=$((size + 1)) live="${live:+$live,}$member"
  done
  echo "{\"size\":$size,\"live\":[$live],\"min\":null,\"note\":\"unknown fields are ignored\"}"
done
