// Packs the records of a multifetch into the record buffers, and describes them in the table.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

inline bool IsMultifetch(const Call& call) { return call.option1 == 'M' || call.option1 == 'O'; }

// A table has a 4-byte count, then entries. There is one table for each record buffer.
class Multifetch {
 public:
  struct Entry {
    uint32_t length;
    uint32_t response;
    uint32_t isn;       // L9: the occurrence
    uint32_t quantity;  // L9 only
  };

  explicit Multifetch(Context& ctx) : ctx_(ctx) {}

  // Checks the options and the tables.
  Response Start();
  bool empty() const { return count_ == 0; }
  bool full() const { return count_ == limit_; }

  // What is left of the record buffers, for the next record.
  std::span<OutputBuffer> room() { return ctx_.user.work.segments; }
  // Keeps what has been written to room().
  void Add(Isn isn, uint32_t quantity = 0);
  // Ends the batch with what stopped it, and returns the call's response.
  Response Finish(Response response, Isn isn = 0);

 private:
  Context& ctx_;
  uint32_t limit_ = 0;
  uint32_t count_ = 0;
};

}  // namespace adamini::nucleus
