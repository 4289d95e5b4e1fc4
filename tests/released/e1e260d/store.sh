#!/bin/sh
# A store in protocol 1. It dies on a request that it did not declare, and lies in the field $1.
# A set is a mask of bits, $sets lists them, and $trail has such a list for each checkpoint.

lie=${1-}

# get NUMBER LIST: sets $mask, and fails if there is no such set.
get() {
  index=0
  for mask in $2; do
    if [ "$index" = "$1" ]; then return 0; fi
    index=$((index + 1))
  done
  return 1
}

# assign MASK: to the current set.
assign() {
  index=0 changed=''
  for mask in $sets; do
    if [ "$index" = "$current" ]; then mask=$1; fi
    index=$((index + 1)) changed="$changed $mask"
  done
  sets=$changed members=$1
}

# add MASK: as the current set.
add() {
  current=0
  for mask in $sets; do current=$((current + 1)); done
  sets="$sets $1"
}

# list FIELD MASK: adds it to the reply, and sets $size.
list() {
  size=0 values=''
  for value in 0 1 2 3 4; do
    if [ $(($2 >> value & 1)) = 1 ]; then size=$((size + 1)) values="$values,$value"; fi
  done
  if [ "$lie" = "$1" ]; then values=; fi
  reply="$reply,\"$1\":[${values#,}]"
}

look() {
  get "$current" "$sets" && members=$mask
  list live "$members"
  reply="$reply,\"size\":$size"
  if get "$current" "${trail%%;*}"; then list removed $((mask & ~members)); fi
}

while read -r request; do
  read -r event first second <<END
${request#quiet }
END
  reply=
  get "$current" "$sets" && members=$mask
  case $event in
  hello)
    echo '{"protocol":1,"name":"shell-store","quiet":true,"unguarded":["iterate_remove"],' \
      '"events":["remove","insert","iterate_remove","new","copy","use","subtract","save",' \
      '"restore"],"undoes":"both","wipeout":"fails","max_n":5,"max_depth":3,' \
      '"shows":["live","removed","visited"]}'
    continue
    ;;
  init)
    full=$(((1 << first) - 1))
    sets=$full current=0 trail=''
    ;;
  remove) assign $((members & ~(1 << first))) ;;
  insert) assign $((members | 1 << first)) ;;
  iterate_remove)
    list visited "$members"
    assign $((members & ~(1 << second)))
    ;;
  subtract) get "$first" "$sets" && assign $((members & ~mask)) ;;
  new) add "$full" ;;
  copy) add "$members" ;;
  use) current=$first ;;
  save)
    case $trail in *\;*\;*\;*) echo "not declared: a fourth checkpoint" >&2 && exit 1 ;; esac
    trail="$sets;$trail"
    ;;
  restore)
    sets=${trail%%;*} trail=${trail#*;}
    get "$current" "$sets" || current=0
    ;;
  *) echo "not declared: $request" >&2 && exit 1 ;;
  esac
  get "$current" "$sets"
  if [ "$mask" = 0 ] && [ "$lie" != failed ]; then
    reply='"failed":true'
  else
    case $request in quiet\ *) ;; *) look ;; esac
  fi
  echo "{${reply#,}}"
done
