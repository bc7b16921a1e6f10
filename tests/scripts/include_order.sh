#!/usr/bin/env bash
# The lint of includes passes the source, and finds an include that points up and one that loops.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -B scripts/include_order.py .

expect_fault() {
    local file=$1 header=$2 message=$3
    cp -r src layer "$scratch"
    echo "#include \"$header\"" >>"$scratch/src/$file"
    if python3 -B scripts/include_order.py "$scratch" 2>"$scratch/errors"; then
        echo "$file was allowed to include $header"
        exit 1
    fi
    grep -F "$message" "$scratch/errors"
}

expect_fault core/pool.c api/buffer/buffer.h 'whose folder lies above'
expect_fault queue/queues.c queue/progress.h 'a cycle of includes'
