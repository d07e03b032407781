// One entry of the protection log, and its bytes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "storage/types.h"

namespace adamini::storage {

// The ETID that a user gave with OP; blanks if none.
using Etid = std::array<char, 8>;
inline constexpr Etid kNoEtid = {' ', ' ', ' ', ' ', ' ', ' ', ' ', ' '};

// Node, user, process and timestamp: the part of an Adabas ID that names a session.
using SessionId = std::array<char, 28>;

using CheckpointName = std::array<char, 4>;

// The checkpoint of a change that the log does not hold.
inline constexpr CheckpointName kUnloggedChange = {'S', 'Y', 'N', 'P'};

struct LogEntry {
  enum class Kind : uint8_t {
    kCommit = 1,  // ET, CL, C3: `changes`, and ET data in `data` if `stores_user_data`
    kCheckpoint,  // `name`, and a description in `data`
    kUserData,    // C5: `data`
    kRefresh,     // `file` was emptied
  };

  // This part is stored as it stands.
  struct Header {
    uint64_t checksum = 0;  // of the rest of the entry, seeded with the database's identity
    uint64_t size = 0;      // of the whole entry, without the padding to a multiple of 8
    uint64_t cycle = 0;     // the flush after which it was written
    uint64_t number = 0;    // counts the entries of a database from 1, without gaps
    uint64_t synced = 0;    // entries up to this number were on disk when it was written
    int64_t time = 0;       // microseconds since 1970 UTC
    SessionId session{};
    Etid etid = kNoEtid;
    uint32_t transaction = 0;  // the user's sequence number
    CheckpointName name{};
    uint32_t data_size = 0;
    FileNumber file{};
    Kind kind = Kind::kCommit;
    uint8_t stores_user_data = 0;
    uint8_t closes_session = 0;
    uint8_t of_utility = 0;  // one of several entries that stand or fall together
    std::array<uint8_t, 2> unused{};
  };

  Header header;
  std::string_view data;
  std::string_view changes;  // see change.h

  // A flush follows a utility's entries at once and makes them last, with all that they stand for.
  // So protection.log ends before such an entry: its run did not get that far.
  bool NeedsFlush() const { return header.of_utility != 0 || header.name == kUnloggedChange; }

  // With the padding.
  uint64_t StoredSize() const { return (sizeof header + data.size() + changes.size() + 7) / 8 * 8; }
  // Writes StoredSize() bytes, with the sizes and the checksum filled in.
  void Encode(uint64_t identity, char* out) const;
  // The entry at the start of `bytes`, with views into them, if it is complete and intact.
  static std::optional<LogEntry> Decode(std::string_view bytes, uint64_t identity);
};

}  // namespace adamini::storage
