vkscope_generate(remedy_table
    ARGUMENTS "${PROJECT_SOURCE_DIR}/src/rules"
    DEPENDS ${rule_files} "${PROJECT_SOURCE_DIR}/src/rules/remedies/remedies.tsv"
    OUTPUTS remedies.c)

vkscope_library(vkscope_report FOLDERS report GENERATED remedies.c LINK vkscope_base)
