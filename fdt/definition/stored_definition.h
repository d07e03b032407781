// The form in which databases and unloaded files keep a definition.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/definition/file_definition.h"

namespace adamini::fdt {

// "FDT", a version byte, then every member as a LEB128 number, texts and lists after their size.
// Nothing is lost, and every later version reads it.
std::string EncodeDefinition(const FileDefinition& definition);

// DataLoss if `bytes` is damaged; FailedPrecondition if a newer version wrote it.
absl::StatusOr<FileDefinition> DecodeDefinition(std::string_view bytes);

}  // namespace adamini::fdt
