set(VKSCOPE_GENERATED "${PROJECT_BINARY_DIR}/generated")
add_custom_target(vkscope_generated)

# Runs scripts/generate/NAME.py ARGUMENTS... FOLDER. A generator rewrites only the outputs that
# change, so a stamp file records that it ran.
function(vkscope_generate name)
    cmake_parse_arguments(PARSE_ARGV 1 generate "" "" "ARGUMENTS;DEPENDS;OUTPUTS")
    file(GLOB modules CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scripts/generate/*.py")
    list(TRANSFORM generate_OUTPUTS PREPEND "${VKSCOPE_GENERATED}/")
    set(stamp "${VKSCOPE_GENERATED}/${name}.stamp")
    add_custom_command(
        OUTPUT "${stamp}"
        BYPRODUCTS ${generate_OUTPUTS}
        COMMAND Python3::Interpreter -B "${PROJECT_SOURCE_DIR}/scripts/generate/${name}.py"
                ${generate_ARGUMENTS} "${VKSCOPE_GENERATED}"
        COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
        DEPENDS ${modules} ${generate_DEPENDS}
        COMMENT "Generating ${name}"
        VERBATIM)
    add_custom_target(vkscope_generate_${name} DEPENDS "${stamp}")
    add_dependencies(vkscope_generated vkscope_generate_${name})
endfunction()

file(GLOB rule_files CONFIGURE_DEPENDS src/api/*/*.tsv)
vkscope_generate(rule_table
    ARGUMENTS "${PROJECT_SOURCE_DIR}/src/api"
    DEPENDS ${rule_files}
    OUTPUTS rule_ids.h rules.c)

set(registry_sources commands.c extensions.c capabilities.c enums.c formats.c structures.c)
file(GLOB VKSCOPE_REVIEW CONFIGURE_DEPENDS src/registry/*.tsv)
vkscope_generate(registry_tables
    ARGUMENTS "${VKSCOPE_VK_XML}" "${PROJECT_SOURCE_DIR}/src/registry"
    DEPENDS "${VKSCOPE_VK_XML}" ${VKSCOPE_REVIEW}
    OUTPUTS ${registry_sources} command_ids.h extension_ids.h capability_structs.h enum_ids.h
            format_count.h structure_types.h dispatch_tables.h)

set(VKSCOPE_BASE_GENERATED rules.c ${registry_sources})
