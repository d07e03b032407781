# Calls as several users. The test also links adamini_api or adalnkx.
add_library(adamini_test_user OBJECT user.cc)
adamini_configure(adamini_test_user)
target_include_directories(adamini_test_user PUBLIC ${PROJECT_SOURCE_DIR}/api/include)

# Seeds, running the adamini program, and finding LMDB's own bytes.
add_library(adamini_test_support STATIC lmdb_bytes.cc program.cc seed.cc)
adamini_configure(adamini_test_support)
target_compile_definitions(adamini_test_support PRIVATE ADAMINI_PROGRAM="$<TARGET_FILE:adamini>")
