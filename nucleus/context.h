// What a handler works with, and the steps that most of them start with.
#pragma once

#include "nucleus/call.h"
#include "nucleus/files/file_access.h"
#include "nucleus/shared_state.h"
#include "nucleus/words.h"

namespace adamini::nucleus {

struct Context {
  SharedState& shared;
  User& user;
  Call& call;
  Counters& counters;
  WaitObserver* observer = nullptr;
  storage::Rabn last_block = 0;

  const Dialect& dialect() const { return shared.dialect; }

  template <typename... Pieces>
  [[gnu::cold, gnu::noinline]] Response Fail(Response response, const Pieces&... pieces) const {
    return call.Fail(response, Words(pieces...));
  }

  void CountRecord(storage::Place place) {
    const storage::Rabn block = storage::DataStorage::RabnOf(place);
    ++counters.records;
    counters.blocks += block != last_block ? 1 : 0;
    last_block = block;
  }

  // Issues the warning, and under STRICT gives `strict_failure`.
  Response Warn(Warning kind, Rsp strict_failure, std::string_view text) const;
};

fdt::KeyContext KeyContextFor(const SharedState& shared, FileAccess& file, Isn isn);

// What a command is going to do with a file.
enum class Intent {
  kIndex,       // read its definition or inverted lists
  kRead,        // read records
  kShare,       // read them with a shared hold
  kHold,        // hold them, without touching data
  kReadHold,    // read them with an exclusive hold
  kUpdate,      // change them
  kConstraint,  // change them because a constraint says so; needs no password or file list
};

// Checks that the file is loaded, and that the user's type, file list, password and cipher code
// and other users' claims allow the intent. Without a cipher code kIndex and kHold succeed, but
// must not decode records: see Decipherable().
Response OpenFile(Context& ctx, uint32_t number, Intent intent, FileAccess* access);

inline bool Decipherable(const FileAccess& file) {
  return !file.schema().lock.has_value() || file.cipher() != nullptr;
}
// 200 unless Decipherable().
Response RequireCipher(const Context& ctx, const FileAccess& file, bool updating = false);

}  // namespace adamini::nucleus
