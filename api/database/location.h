// Opens a database by its location.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "nucleus/nucleus.h"

namespace adamini::api {

enum class Use {
  kAsNamed,
  kReadOnly,  // a database directory is opened as scratch:, so nothing in it changes
  kDurable,   // anything but a database directory is refused
};

// How standard error shows what had to be assumed of a fixture folder.
enum class Notes {
  kAll,
  kOneLine,  // once in a process, and only if the folder's author has not settled them
};

// ADAMINI_PARAMS, and then STRICT=ON under `adamini strict`.
std::string ParametersOfEnvironment();

// Those of the environment over `defaults`, then `given`.
absl::StatusOr<nucleus::Parameters> ReadParameters(std::string_view given = {},
                                                   std::string_view defaults = {});

// Any location but adatcp://. A private database comes sealed. Never throws. Call Close() on the
// nucleus to learn whether the last flush worked.
absl::StatusOr<std::unique_ptr<nucleus::Nucleus>> OpenLocation(
    std::string_view location, Use use, const nucleus::Parameters& parameters,
    Notes notes = Notes::kAll);
// With ADAMINI_PARAMS.
absl::StatusOr<std::unique_ptr<nucleus::Nucleus>> OpenLocation(std::string_view location, Use use);

// Makes a database beside `directory`, lets `fill` load it, and gives it that name once it is
// complete and on disk. The name must be free, or that of an empty directory. Never throws.
absl::Status CreateDatabase(const std::string& directory, const nucleus::Parameters& parameters,
                            const std::function<absl::Status(nucleus::Nucleus&)>& fill);

}  // namespace adamini::api
