// Puts the values of JSON text into a record.
#pragma once

#include <memory>
#include <string_view>

#include "absl/status/status.h"
#include "api/records/record_builder.h"

namespace adamini::api {

class JsonParser {
 public:
  // `builder` must outlive the parser.
  explicit JsonParser(RecordBuilder& builder);
  ~JsonParser();

  // An object of fields. TextInput::kPadding bytes after `text` must be readable. The record may
  // view the parser's memory until it parses again.
  absl::Status ParseRecord(std::string_view text);
  // Where in that text the last failure lies.
  size_t error_offset() const;

  // The array or object in a CSV cell. Of the occurrence and the MU index, as far as they apply,
  // `indexes` are fixed by `place`; the text gives the rest.
  absl::Status ParseCell(Place place, int indexes, std::string_view text);

 private:
  class Walker;
  std::unique_ptr<Walker> walker_;
};

}  // namespace adamini::api
