// Checks a file's blocks, address converter, inverted lists and large objects against each other.
#pragma once

#include <functional>
#include <string>

#include "nucleus/utility/administration.h"

namespace adamini::nucleus {

struct Finding {
  enum class Kind {
    kDamage,        // of a block, the address converter, a record, a large object or a count
    kMissingEntry,  // a record has a value that the inverted list lacks
    kSurplusEntry,  // the reverse
    kNotChecked,    // no fault: something could not be checked, for want of a code or an exit
  };

  Kind kind = Kind::kDamage;
  FileNumber file{};
  Isn isn = 0;
  fdt::FieldName descriptor;
  std::string value;  // canonical
  std::string text;   // all of it in words
};

// In bounded memory. A damaged block is a finding, not an exception. With no `descriptors`, all are
// checked.
void VerifyFile(Administration& admin, const LoadedFile& file, std::string_view cipher_code,
                std::span<const fdt::FieldName> descriptors,
                const std::function<void(const Finding&)>& report);

// The constraints that `file` takes part in, on either side: their definitions, and that every
// foreign key value has its primary key. `file` and `also_new` need not be installed yet.
// NotFound is for a value without its key, when the definitions fit.
absl::Status CheckConstraints(const FileTable& files, const LoadedFile& file,
                              std::span<const LoadedFile* const> also_new = {});

}  // namespace adamini::nucleus
