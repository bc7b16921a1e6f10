# Compiles SOURCE to OUTPUT with TOOL. A comment "options: ..." in the source adds to the tool's
# command line.
cmake_minimum_required(VERSION 3.22)
file(STRINGS "${SOURCE}" options REGEX "^(//|;) options: " LIMIT_COUNT 1)
string(REGEX REPLACE "^.* options: " "" options "${options}")
separate_arguments(options UNIX_COMMAND "${options}")
if(NOT "--target-env" IN_LIST options)
    list(APPEND options --target-env vulkan1.0)
endif()

# Run from the source's folder, so that debug information names the file without a path.
cmake_path(GET SOURCE PARENT_PATH source_folder)
cmake_path(GET SOURCE FILENAME source_name)
cmake_path(GET OUTPUT PARENT_PATH output_folder)
file(MAKE_DIRECTORY "${output_folder}")
execute_process(COMMAND "${TOOL}" ${options} -o "${OUTPUT}" "${source_name}"
                WORKING_DIRECTORY "${source_folder}"
                RESULT_VARIABLE failed OUTPUT_VARIABLE output ERROR_VARIABLE output)
if(failed)
    message(FATAL_ERROR "${SOURCE} does not compile:\n${output}")
endif()
