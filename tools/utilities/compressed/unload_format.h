// Compressed records with their definition, as the records of a container. Integers are big-endian.
//
//   file    "F", file number (2), top ISN (4), counted definition, counted cipher lock or nothing
//   record  "R", ISN (4), the compressed record with its large objects in it, enciphered if the
//           file has a lock
//
// An unload holds one file, and ADAORD's FILEA any number.
#pragma once

#include <cstdint>

#include "fdt/definition/file_definition.h"
#include "tools/utilities/sequential/container.h"

namespace adamini::tools {

inline constexpr ContainerFormat kUnloadFormat = {"UNLOAD", 1,
                                                  "the output of ADAULD or of ADACMP COMPRESS"};
inline constexpr ContainerFormat kTransportFormat = {
    "FILEA", 1, "the output of ADAORD RESTRUCTUREF or RESTRUCTUREDB"};

inline constexpr char kFileMark = 'F';
inline constexpr char kRecordMark = 'R';

struct UnloadedFile {
  uint16_t number = 0;   // 0 if the records never were in a database
  uint32_t top_isn = 0;  // the same
  fdt::FileDefinition definition;
};

}  // namespace adamini::tools
