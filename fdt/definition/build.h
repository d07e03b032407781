// Turns a list of definitions into an FDT that obeys every rule of Adabas.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/definition/fdt.h"

namespace adamini::fdt {

// The limits of Adabas on Linux.
inline constexpr int kMaxLevel = 7;
inline constexpr int kMaxDescriptors = 256;
inline constexpr int kMaxParents = 20;
inline constexpr uint32_t kMaxSlicePosition = 253;
inline constexpr uint32_t kMaxDescriptorValue = 1144;
inline constexpr uint32_t kPhoneticLength = 20;

// The line of each definition, for messages; a list may be shorter than the draft's, or empty.
struct SourceLines {
  std::vector<int> fields;
  std::vector<int> derived;
  std::vector<int> constraints;
};

// Checks `draft` and fills in what follows from it: `end`, `periodic_group`, parent indexes, and
// the format, length and inherited options of derived fields. A derived field is indexed only if
// its `options.descriptor` is set. A built table may be changed and built again.
// Errors read "line 3, field AA: ..."; the caller puts the file's name in front.
absl::StatusOr<Fdt> BuildFdt(Fdt draft, const SourceLines& lines = {});

// The rules of a constraint of `foreign` that depend on the file of the primary key.
absl::Status CheckPrimaryKey(const Constraint& constraint, const Fdt& foreign, const Fdt& primary);

}  // namespace adamini::fdt
