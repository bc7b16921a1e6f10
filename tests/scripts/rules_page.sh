#!/usr/bin/env bash
# docs/rules.md matches the rule table, and a wrong table of remedies stops its generator.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -B scripts/generate/rules_page.py src/api "$scratch/rules.md"
if ! diff docs/rules.md "$scratch/rules.md"; then
    echo "docs/rules.md is stale. Run: python3 scripts/generate/rules_page.py src/api docs/rules.md"
    exit 1
fi

expect_refusal() {
    local edit=$1 message=$2
    cp -r src/api "$scratch"
    sed -i "$edit" "$scratch/api/copy/remedies.tsv"
    if python3 -B scripts/generate/remedy_table.py "$scratch/api" "$scratch" 2>"$scratch/errors"; then
        echo "the remedies were accepted after $edit"
        exit 1
    fi
    grep -F "$message" "$scratch/errors"
}

expect_refusal '/^copy.blit\t/d' 'add a row for copy.blit'
expect_refusal 's/^copy.blit\t/copy.blot\t/' 'copy.blot is not a portability rule'
expect_refusal '/^copy.blit\t/p' 'copy.blit has a row already'
expect_refusal 's/^copy.blit\trewrite/copy.blit\tredo/' 'expected an id'
