vkscope_generate(remedy_table
    ARGUMENTS "${PROJECT_SOURCE_DIR}/src/api"
    DEPENDS ${rule_files}
    OUTPUTS remedies.c)

vkscope_library(vkscope_report FOLDERS report GENERATED remedies.c LINK vkscope_base)
