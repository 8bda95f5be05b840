#!/usr/bin/env bash
# Builds dist/swarmlab-VERSION-TARGET.tar.gz: the binary, the docs, and the notices of all that the binary links.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}
host=$(rustc -vV | sed -n 's/^host: //p')
name=swarmlab-$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)-$host
glibc_floor=2.34

link=()
if [[ $host == *-linux-gnu ]]; then
  mkdir -p "$target"
  cc -c -O2 -fPIC packaging/old_hypot.c -o "$target/old_hypot.o"
  link=(-C "link-arg=$target/old_hypot.o" -C link-arg=-Wl,--wrap=hypot,--wrap=hypotf,-lm)
fi
cargo rustc --locked --release -p experiments --bin swarmlab -- ${link[@]+"${link[@]}"}

if [[ $host == *-linux-gnu ]]; then
  needed=$(objdump -p "$target/release/swarmlab" | sed -n 's/.* GLIBC_\([0-9.]*\)$/\1/p' | sort -V | tail -1)
  if [ "$(printf '%s\n' "$needed" "$glibc_floor" | sort -V | tail -1)" != "$glibc_floor" ]; then
    echo "warning: this binary needs glibc $needed; build on Debian 12 or RHEL 9 to reach $glibc_floor" >&2
  fi
fi

notices() {
  echo "swarmlab links Rust's standard library (MIT OR Apache-2.0) and the crates below."
  cargo tree --locked -p experiments --edges normal,no-proc-macro --prefix none --format '{p}|{l}|{r}' |
    sed -n 's/ (\*)$//; s/^\([^ ]*\) v\([^ |]*\)|/\1|\2|/p' | sort -u |
    while IFS='|' read -r crate version licence repository; do
      printf '\n======== %s %s (%s) %s\n' "$crate" "$version" "$licence" "$repository"
      sources=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-$version")
      sed -n '/^authors = \[/{:a;/\]/!{N;ba;};p;}' "${sources[0]}/Cargo.toml"
      find "${sources[0]}" -maxdepth 3 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'copyright*' \
        -o -iname 'notice*' \) | sort | while read -r file; do
        printf '\n-------- %s\n' "${file#"${sources[0]}"/}"
        cat "$file"
      done
    done
}

rm -rf "dist/$name"
mkdir -p "dist/$name"
notices > "dist/$name/THIRD-PARTY-NOTICES"
cp -R "$target/release/swarmlab" README.md CITATION.cff LICENSE-* docs examples figures "dist/$name"
tar -C dist -czf "dist/$name.tar.gz" "$name"
rm -r "dist/$name"
