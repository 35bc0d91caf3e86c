#!/usr/bin/env bash
# stty and read. Usage: host.sh PORT BAUD STOP_BITS REQUEST
set -eu

stop_bits=-cstopb
[[ $3 == 1 ]] || stop_bits=cstopb
end=${4: -1}
for _ in 1 2; do
  exec 3<>"$1"
  stty "$2" raw -echo cs7 parenb -parodd "$stop_bits" min 1 <&3
  printf %s "$4" >&3
  # Read with dd, because bash's own `read -d` would change the port's settings.
  reply=
  while [[ $reply != *"$end" ]]; do
    byte=$(dd bs=1 count=1 status=none <&3 && echo .)
    [[ $byte != . ]] || exit 1
    reply+=${byte%.}
  done
  printf %s "$reply"
  exec 3>&-
done
