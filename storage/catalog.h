// All of a database's state that is not in its files' blocks.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "storage/checkpoint_file.h"
#include "storage/file/file.h"

namespace adamini::storage {

struct GeneralControlBlock {
  uint64_t identity = 0;  // random; tells this database's logs and saves from another's
  int64_t created = 0;
  uint64_t cycle = 0;       // counts the flushes
  uint64_t last_entry = 0;  // the log entries up to this one are in the flushed state
  uint32_t next_space = 0;
  uint32_t log_number = 0;  // counts the sessions and log switches
  uint64_t log_bytes = 0;   // of entries in the numbered log
  bool keep_logs = false;
  bool closed = false;  // the log holds nothing that the flushed state lacks
};

struct Catalog {
  GeneralControlBlock general;
  std::map<FileNumber, FileControlBlock> files;
  std::shared_ptr<const CheckpointFile> checkpoint_file;
  std::string security;  // the nucleus's; opaque here

  std::string Encode() const;
  // Throws if the bytes are malformed.
  static Catalog Decode(std::string_view bytes);
};

}  // namespace adamini::storage
