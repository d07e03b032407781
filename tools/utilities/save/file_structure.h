// Whether restored blocks have the shape that the nucleus relies on.
#pragma once

#include <map>

#include "storage/file/file.h"

namespace adamini::tools {

// The nucleus follows the offsets and links of a block whose checksum holds. A restore gives new
// checksums to blocks from outside, so it must check those first. Whether records and index agree
// is left to `adamini verify`. Throws storage::Error.
void CheckStructure(storage::BufferPool& pool,
                    const std::map<storage::FileNumber, storage::FileControlBlock>& files);

}  // namespace adamini::tools
