// What a user has done since its last ET or BT. Its holds are in User::held.
#pragma once

#include <string>
#include <vector>

#include "nucleus/clock.h"
#include "nucleus/holds/hold_queue.h"
#include "storage/log/change.h"

namespace adamini::nucleus {

// A value of a descriptor, in one occurrence or (0) in any.
struct DescriptorValue {
  FileNumber file{};
  fdt::FieldName descriptor;
  uint16_t occurrence = 0;
  std::string key;

  auto operator<=>(const DescriptorValue&) const = default;
};

struct Transaction {
  // A point to which the transaction can be undone.
  struct Mark {
    size_t changes = 0;
    size_t reserved = 0;
    size_t deferred = 0;
  };
  struct Savepoint {
    Subtransaction begins = 1;  // its ID is one less
    Mark mark;
  };
  // A check that waits for the end of the subtransaction.
  struct DeferredCheck {
    DescriptorValue value;
    fdt::FieldName constraint;  // of the value's file; none: the value must be unique
  };

  Mark mark() const { return {changes.size(), reserved.size(), deferred.size()}; }
  Subtransaction current() const { return savepoints.empty() ? 1 : savepoints.back().begins; }

  storage::ChangeList changes;
  // Unique and foreign key values that it gave up, and that a backout will need again.
  std::vector<DescriptorValue> reserved;
  std::vector<DeferredCheck> deferred;
  std::vector<Savepoint> savepoints;  // without savepoint 0
  Subtransaction last_subtransaction = 1;
  Microseconds deadline = 0;  // 0 until the first hold, and without a limit
};

}  // namespace adamini::nucleus
