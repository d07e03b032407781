#include "tools/utilities/recovery/recovery_mark.h"

#include <charconv>

#include "nucleus/clock.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/plog/log_sequence.h"

namespace adamini::tools {
namespace {

// Takes `lead` and a number off the front of `text`.
template <typename Integer>
bool Take(std::string_view& text, std::string_view lead, Integer& number, int base = 10) {
  if (!text.starts_with(lead)) return false;
  const auto [end, error] =
      std::from_chars(text.data() + lead.size(), text.data() + text.size(), number, base);
  text.remove_prefix(end - text.data());
  return error == std::errc();
}

}  // namespace

std::optional<RecoveryMark> RecoveryMark::Of(const storage::Checkpoint& checkpoint) {
  std::string_view text = checkpoint.description;
  if (NameText(checkpoint.name) != kUtilityCheckpoint) return std::nullopt;
  if (!text.starts_with("ADASAV ") && !text.starts_with("ADARES ")) return std::nullopt;
  RecoveryMark mark{std::string(text.substr(0, text.find(" to ")))};
  text.remove_prefix(mark.function.size());
  if (!Take(text, " to ", mark.position.identity, 16) || !Take(text, "/", mark.position.entry)) {
    return std::nullopt;
  }
  for (uint16_t file = 0; Take(text, mark.files.empty() ? " FILES=" : ",", file);) {
    mark.files.insert(storage::FileNumber{file});
  }
  return mark;
}

void RecoveryMark::Write(storage::Store& store) const {
  std::string text = Text(function, " to ", IdentityText(position.identity), "/", position.entry);
  for (const storage::FileNumber file : files) {
    text += Text(file == *files.begin() ? " FILES=" : ",", Number(file));
  }
  store.KeepDraft();
  store.LogCheckpoint(kUtilityCheckpoint, text, nucleus::Clock().Now());
  store.Flush();
}

LogPosition PositionOf(const storage::Store& store, storage::FileNumber file) {
  const auto& checkpoints = store.checkpoint_file().checkpoints();
  for (auto checkpoint = checkpoints.rbegin(); checkpoint != checkpoints.rend(); ++checkpoint) {
    const std::optional<RecoveryMark> mark = RecoveryMark::Of(*checkpoint);
    if (mark && (mark->files.empty() || mark->files.contains(file))) return mark->position;
  }
  return {store.general().identity, LastEffectiveEntry(store)};
}

uint64_t LastEffectiveEntry(const storage::Store& store) {
  uint64_t entry = store.general().last_entry;
  const auto& checkpoints = store.checkpoint_file().checkpoints();
  for (auto checkpoint = checkpoints.rbegin(); checkpoint != checkpoints.rend(); ++checkpoint) {
    if (checkpoint->entry_number != entry || NameText(checkpoint->name) != "SYNC") break;
    --entry;
  }
  return entry;
}

}  // namespace adamini::tools
