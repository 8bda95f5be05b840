#!/usr/bin/env bash
# Times a newcomer's first commands on fresh clones of an earlier commit and of HEAD; see docs/performance.md.
set -euo pipefail
earlier=${1:?name the commit to compare with, as in: bench/builds.sh HEAD~1}
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset CARGO_TARGET_DIR

for side in earlier now; do
  git clone --quiet "$root" "$scratch/$side"
  [ $side = now ] || git -C "$scratch/$side" checkout --quiet "$(git -C "$root" rev-parse "$earlier")"
  (cd "$scratch/$side" && cargo fetch --quiet --locked)
done

seconds() {
  local start=$SECONDS
  (cd "$scratch/$1" && bash -c "$2") > "$scratch/log" 2>&1 || { cat "$scratch/log" >&2; exit 1; }
  echo $((SECONDS - start))
}

row() {
  local before after
  before=$(seconds earlier "$2")
  after=$(seconds now "$2")
  awk -v name="$1" -v a="$before" -v b="$after" 'BEGIN { printf "| %s | %d s | %d s | %.2f |\n", name, a, b, b / a }'
}

echo "| | $earlier | now | ratio |"
echo "|---|---|---|---|"
row "cold build" "cargo build --locked -p experiments --bin swarmlab"
row "then make figures" "make figures"
row "then make test" "make test"
row "then make verify" "make verify"
row "cargo install" "cargo install --locked --path experiments --bin swarmlab --target-dir fresh --root installed"
