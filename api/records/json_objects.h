// Finds the records of a JSON file one at a time, without holding the file in memory.
#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/text_input.h"

namespace adamini::api {

// The objects may be the elements of an array, or follow each other as in JSON Lines.
class JsonObjects {
 public:
  // `input` must outlive this.
  explicit JsonObjects(TextInput& input) : input_(input) {}

  // Moves to the next object, which then starts the input's window.
  absl::StatusOr<bool> Next();

  // From its opening to its closing brace; what lies between has not been checked.
  std::string_view text() const { return input_.window().substr(0, size_); }

 private:
  absl::Status Measure();
  absl::Status TakePunctuation(char found);

  TextInput& input_;
  size_t size_ = 0;
  bool in_array_ = false;
  bool after_object_ = false;
};

}  // namespace adamini::api
