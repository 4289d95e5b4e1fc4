#!/bin/sh
# A map in protocol 1. It dies on a request that it did not declare, and lies in the field $1.

lie=${1-}

# lookup KEY: sets $slot and $payload, and fails if it is not a member. An entry is KEY,PAYLOAD.
lookup() {
  slot=0
  for entry in $entries; do
    payload=${entry#*,}
    if [ "${entry%,*}" = "$1" ]; then return 0; fi
    slot=$((slot + 1))
  done
  return 1
}

# drop KEY
drop() {
  kept=
  for entry in $entries; do
    if [ "${entry%,*}" != "$1" ]; then kept="$kept $entry"; fi
  done
  entries=$kept
}

look() {
  size=0 dense='' payloads='' sparse=''
  for entry in $entries; do
    size=$((size + 1)) dense="$dense${entry%,*},"
    payloads="$payloads,[$entry]"
  done
  for key in $universe; do
    lookup "$key" || slot='"junk"'
    sparse="$sparse,$slot"
  done
  case $lie in
  dense) dense="0,$dense" ;;
  sparse) sparse=",9$sparse" ;;
  payloads) payloads="$payloads,[0,9]" ;;
  esac
  reply="$reply,\"size\":$size,\"dense\":[${dense}null]"
  reply="$reply,\"sparse\":[${sparse#,}],\"payloads\":[${payloads#,}]"
}

while read -r request; do
  read -r event key given <<END
${request#quiet }
END
  result=
  case $event in
  hello)
    echo '{"protocol":1,"name":"shell-map","quiet":true,"unguarded":["remove","contains"],' \
      '"events":["init_empty","insert","put","remove","clear","contains","sort"],' \
      '"starts_at":0,"range":[0,9],"min_n":2,"max_n":6,"shows":["dense","sparse","payloads"]}'
    continue
    ;;
  init_empty)
    if [ "$key" -lt 2 ] || [ -n "$given" ]; then echo "not declared: $request" >&2 && exit 1; fi
    entries='' universe=''
    while [ $((key -= 1)) -ge 0 ]; do universe="$key $universe"; done
    ;;
  insert | put)
    if lookup "$key"; then result=false; else result=true; fi
    drop "$key"
    entries="$entries $key,${given:-0}"
    ;;
  remove | contains)
    if lookup "$key"; then result=true; else result=false; fi
    if [ "$event" = remove ]; then drop "$key"; fi
    ;;
  clear) entries= ;;
  sort)
    sorted=
    for key in $universe; do
      if lookup "$key"; then sorted="$sorted $key,$payload"; fi
    done
    entries=$sorted
    ;;
  *) echo "not declared: $request" >&2 && exit 1 ;;
  esac
  if [ "$lie" = result ]; then result=true; fi
  reply=${result:+,\"result\":$result}
  case $request in quiet\ *) ;; *) look ;; esac
  echo "{${reply#,}}"
done
