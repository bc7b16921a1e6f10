#!/usr/bin/env bash
# The ledger accepts the checks' tags and the reasons, sorts usages rightly, and objects to faults.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

registry=$(dirname "$(sed -n 's/^VKSCOPE_VK_XML:[A-Z]*=//p' "$build/CMakeCache.txt")")
[[ -f $registry/validusage.json ]] || exit 77

# ledger STATUS ARGUMENT...
ledger() {
    expect_status "$1" python3 "$source_folder/scripts/ledger.py" --registry "$registry" "${@:2}"
}

ledger 0
expect_text out "### Explicit valid usages"
expect_text out "### Implicit valid usages"

# A tree of its own, with one check and one reason.
mkdir -p src/api/image src/registry
cp "$source_folder"/src/registry/*.{tsv,txt} src/registry
cat >src/api/image/checks.c <<'END'
// VUID("01069") in a comment is no tag.
REQUIRE(c, RULE, condition, VUID("01973 010"
                                 "70") "sentence");
END
printf 'numbers\tkind\treason\n01071 01072\tleft\tno time\n' >src/api/image/unchecked.tsv
ledger 0 --root . --show all VkSamplerCreateInfo VkClearDepthStencilValue
expect_text out "01973 VkSamplerCreateInfo [checked: src/api/image/checks.c:2] maxLod must be"
expect_text out "01070 VkSamplerCreateInfo [checked"
expect_text out "01072 VkSamplerCreateInfo [left: no time]"
expect_text out "01069 VkSamplerCreateInfo The absolute value"
# Subsampled samplers are an extension's. minLod is also a feature of one, but not here.
expect_text out "02575 VkSamplerCreateInfo [extension"
expect_text out "01074 VkSamplerCreateInfo If"
# An extension only relaxes this.
expect_text out "00022 VkClearDepthStencilValue Unless"

ledger 0 --root . --implicit --show generated vkMapMemory
expect_text out VUID-vkMapMemory-ppData-parameter

printf '01973\tgpu\ta reason\n01073\tlater\ta reason\n' >>src/api/image/unchecked.tsv
echo 'VUID("99999 1234")' >>src/api/image/checks.c
ledger 1 --root .
expect_text err "01973 is both checked"
expect_text err "unchecked.tsv:4: expected numbers"
expect_text err "99999 exists in no known registry"
expect_text err "1234 is not a number of five digits"
