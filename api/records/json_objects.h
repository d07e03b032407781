// Finds the records of a JSON file one at a time, without holding the file in memory.
#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/json_wrapper.h"
#include "api/records/text_input.h"

namespace adamini::api {

// The objects may be the elements of an array, with or without a wrapper around it, or follow each
// other as in JSON Lines.
class JsonObjects {
 public:
  // `input` must outlive this.
  JsonObjects(TextInput& input, IsRecordKey is_record_key)
      : input_(input), is_record_key_(std::move(is_record_key)) {}

  // Moves to the next object, which then starts the input's window.
  absl::StatusOr<bool> Next();

  // From its opening to its closing brace; what lies between has not been checked.
  std::string_view text() const { return input_.window().substr(0, size_); }

 private:
  // False if it opens a wrapper.
  absl::StatusOr<bool> TakeBrace();
  absl::Status Measure();
  absl::Status TakePunctuation(char found);

  TextInput& input_;
  IsRecordKey is_record_key_;
  size_t size_ = 0;
  bool may_be_wrapper_ = true;  // until there has been a record outside one
  bool in_wrapper_ = false;
  bool had_wrapper_ = false;
  bool in_array_ = false;
  bool after_object_ = false;
};

}  // namespace adamini::api
