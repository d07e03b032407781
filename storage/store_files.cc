// How files enter and leave a store's catalog.
#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "storage/store.h"

namespace adamini::storage {
namespace {

// A copy flushes at this size, so that its memory does not grow with the file.
constexpr uint64_t kCopyPoolBytes = uint64_t{16} << 20;

std::set<SpaceId> SpacesOf(FileControlBlock control) {
  std::set<SpaceId> spaces;
  for (const SpaceId* space : control.Spaces()) spaces.insert(*space);
  return spaces;
}

}  // namespace

File* Store::FindFile(FileNumber number) {
  const auto found = files_.find(number);
  return found == files_.end() ? nullptr : &found->second;
}

File& Store::ExistingFile(FileNumber number) {
  if (File* file = FindFile(number)) return *file;
  ThrowDamaged("the protection log",
               absl::StrCat("it changes file ", Number(number), ", which is not loaded"));
}

File Store::NewFile(FileControlBlock pattern) {
  FileControlBlock control{.definition = std::move(pattern.definition)};
  control.data = {.padding = pattern.data.padding, .reuse_space = pattern.data.reuse_space};
  for (const InvertedList::State& list : pattern.lists) control.lists.push_back({list.descriptor});
  for (SpaceId* space : control.Spaces()) *space = NewSpace();
  return {pool_, control};
}

File Store::CopyFile(const File& file) {
  FileControlBlock control = file.ControlBlock();
  for (SpaceId* space : control.Spaces()) {
    const SpaceId copy = NewSpace();
    for (const uint64_t number : pool_.BlockNumbers(*space)) {
      const char* block = pool_.Read({*space, number});
      std::memcpy(pool_.Create({copy, number}, BlockSize(block)), block, BlockSize(block));
      FlushAbove(std::min(kCopyPoolBytes, options_.pool_bytes));
    }
    *space = copy;
  }
  return {pool_, control};
}

void Store::InstallFile(FileNumber number, File file) {
  if (File* installed = FindFile(number)) {
    DiscardFile(std::exchange(*installed, std::move(file)));
  } else {
    files_.emplace(number, std::move(file));
  }
  pool_.NoteChange();
}

void Store::DiscardFile(const File& file) {
  std::set<SpaceId> spaces = SpacesOf(file.ControlBlock());
  const auto spare = [&](const FileControlBlock& control) {
    for (const SpaceId shared : SpacesOf(control)) spaces.erase(shared);
  };
  for (const auto& [number, installed] : files_) spare(installed.ControlBlock());
  if (before_draft_) {
    for (const auto& [number, control] : before_draft_->files) spare(control);
  }
  for (const SpaceId space : spaces) pool_.DropSpace(space);
}

void Store::KeepDraft() {
  const Catalog former = std::exchange(before_draft_, std::nullopt).value_or(Catalog());
  for (const auto& [number, control] : former.files) DiscardFile({pool_, control});
}

void Store::DropDraft() {
  if (!before_draft_) return;
  Adopt(std::exchange(*before_draft_, CurrentCatalog()));
  KeepDraft();
}

void Store::RemoveFile(FileNumber number) {
  const File removed = std::move(ExistingFile(number));
  files_.erase(number);
  DiscardFile(removed);
}

void Store::RenumberFile(FileNumber from, FileNumber to) {
  auto node = files_.extract(from);
  node.key() = to;
  files_.insert(std::move(node));
}

std::string Store::EncodeCounters() const {
  ByteWriter writer;
  for (const auto& [number, file] : files_) {
    writer.Write(number);
    writer.Write(file.top_isn());
    writer.Write(file.large_objects().state().top_id);
  }
  return writer.Take();
}

void Store::RedoCounters(const LogEntry& checkpoint, absl::FunctionRef<bool(FileNumber)> wanted) {
  for (ByteReader reader(checkpoint.changes, "a logged checkpoint"); !reader.rest().empty();) {
    const auto number = reader.Read<FileNumber>();
    const auto top_isn = reader.Read<Isn>();
    const auto top_id = reader.Read<LargeObjectId>();
    File* file = FindFile(number);
    if (file == nullptr || !wanted(number)) continue;
    file->RaiseTopIsn(top_isn);
    file->large_objects().Write(top_id, 0, {});
  }
}

void Store::RefreshFile(FileNumber number) {
  InstallFile(number, NewFile(ExistingFile(number).ControlBlock()));
}

}  // namespace adamini::storage
