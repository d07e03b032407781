// The project's own tests, as material for seeds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/script/script.h"
#include "fdt/definition/fdt.h"
#include "tests/fuzz/target.h"

namespace adamini::fuzz {

// The content of each file below tests/ whose name ends so.
Seeds TestFiles(std::string_view ending);

// The string literals of the C++ files below a folder of the project.
Seeds Literals(std::string_view folder);

std::vector<script::Case> ConformanceCases();
std::string ConformanceFixture();

// A file of that fixture.
struct SampleFile {
  uint16_t number;
  fdt::Fdt fdt;
  std::string records;  // JSON Lines
};
const std::vector<SampleFile>& SampleFiles();

// The first byte of many inputs picks one of them.
const SampleFile& TakeFile(std::string_view& input);
std::string FileByte(uint64_t number);

// Each conformance call that has `buffer`: its file's byte, that buffer and `companion`.
Seeds BuffersOfCalls(script::Field buffer, script::Field companion);

}  // namespace adamini::fuzz
