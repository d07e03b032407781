// An object around a file's array of records, such as {"count": 2, "records": [...]}.
#pragma once

#include <functional>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/text_input.h"

namespace adamini::api {

// Whether a record can have this key. A wrapper has no such key, so that a record with a mistyped
// group is not taken for one.
using IsRecordKey = std::function<bool(std::string_view)>;

// The window starts with a brace. If that opens a wrapper, consumes up to and including the
// bracket of the records, and returns true. Other members are passed over.
absl::StatusOr<bool> EnterWrapper(TextInput& input, const IsRecordKey& is_record_key);

// Consumes the rest of it, after the closing bracket.
absl::Status LeaveWrapper(TextInput& input, const IsRecordKey& is_record_key);

}  // namespace adamini::api
