// The user's functions that compute the values of hyperdescriptors.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

// A value as a record buffer would hold it, without a length prefix.
struct HyperValue {
  FieldName name;           // of the parent; unused in a result
  uint16_t occurrence = 0;  // from 1 in a PE group, otherwise 0
  std::string bytes;
};

struct HyperRequest {
  uint8_t exit = 0;
  uint16_t file = 0;
  FieldName descriptor;
  uint32_t isn = 0;
  // Every value of every parent, in the order of the definition, at its standard length unless it
  // is variable or longer. SQL nulls and the null values of NU parents are left out.
  std::vector<HyperValue> parents;
};

class HyperExits {
 public:
  enum class Outcome { kDone, kMissing, kFailed };

  virtual ~HyperExits() = default;

  // Appends the descriptor's values, in its format. The same request must always give the same
  // values: they are computed again in order to remove them.
  virtual Outcome Compute(const HyperRequest& request, std::vector<HyperValue>* values) = 0;
};

}  // namespace adamini::fdt
