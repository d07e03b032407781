find_package(benchmark REQUIRED)
find_package(SQLite3 REQUIRED)

# A program of its own, so that its time and memory are those of the library alone.
add_executable(adamini_probe probe.cc records.cc)
adamini_configure(adamini_probe)
target_link_libraries(adamini_probe PRIVATE adalnkx)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/probe\\.cc$")
add_executable(adamini_bench ${sources})
adamini_configure(adamini_bench)
target_link_libraries(adamini_bench
  PRIVATE adalnkx benchmark::benchmark SQLite::SQLite3 PkgConfig::lmdb PkgConfig::xxhash
          Threads::Threads)
add_dependencies(adamini_bench adamini_probe)
