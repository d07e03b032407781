// What a file holds, as text. The caller has the latch. All may throw storage::Error.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "fdt/format/format.h"
#include "nucleus/files/file_table.h"

namespace adamini::tools {

std::string ShowFiles(const nucleus::FileTable& files);

// A line per field: those that `format` names, or all if it is null. The file is not ciphered.
absl::StatusOr<std::string> ShowFields(const nucleus::LoadedFile& file, storage::Isn isn,
                                       const fdt::CompiledFormat* format = nullptr);

// A page of the inverted list, from its `first` value on, counted from 1.
absl::StatusOr<std::string> ShowInvertedList(const nucleus::LoadedFile& file,
                                             std::string_view descriptor, uint32_t first);

// A Data Storage block with each byte explained; of its records only `isn`, unless that is 0.
absl::StatusOr<std::string> ShowBlock(const nucleus::LoadedFile& file, storage::Rabn rabn,
                                      storage::Isn isn);

}  // namespace adamini::tools
