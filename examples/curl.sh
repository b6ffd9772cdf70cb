#!/bin/sh
# Sends events to a fleet and reads its plan, then asks for a static solve.
# Usage: examples/curl.sh http://127.0.0.1:5080
set -eu
worker=${1:-http://127.0.0.1:5080}
van='{"id":"van-1","start":{"lat":52.52,"lon":13.40},"capacity":[10]}'
bakery='{"id":"bakery","load":[4],"delivery":{"place":{"lat":52.49,"lon":13.45},"service":180}}'

call() {
  curl --silent --show-error --fail-with-body --write-out '\n' "$@"
}

call "$worker/v1/events?wait=true" --data-binary @- <<JSON
{"type":"vehicle.added","fleet":"curl","vehicle":$van}
{"type":"order.placed","fleet":"curl","order":$bakery}
JSON
call "$worker/v1/fleets/curl/plan"
call "$worker/v1/events?wait=true" --data '{"type":"fleet.removed","fleet":"curl"}'

call "$worker/v1/solves?wait=true" --data-binary @- <<JSON
{"instance":{"vehicles":[$van],"orders":[$bakery]},"time":0.2}
JSON
