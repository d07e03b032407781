#include "storage/pool/buffer_pool.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "storage/lmdb_environment.h"
#include "storage/pool/block_memory.h"

namespace adamini::storage {

struct BufferPool::Layer {
  Layer() = default;
  Layer(const Layer&) = delete;
  Layer& operator=(const Layer&) = delete;
  // Frees a long chain of layers in a loop, where recursion would exhaust the stack.
  ~Layer() {
    for (const auto& [key, block] : blocks) memory->Free(block);
    while (below.use_count() == 1) below = std::move(below->below);
  }

  std::shared_ptr<BlockMemory> memory;
  absl::flat_hash_map<BlockKey, char*> blocks;  // owned; null: erased
  mutable Snapshot below;
  size_t depth = 0;
};

BufferPool::BufferPool() : memory_(std::make_shared<BlockMemory>()) { StartLayer(nullptr); }
BufferPool::~BufferPool() = default;

const char* BufferPool::Find(BlockKey key) const {
  for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->below.get()) {
    const auto found = layer->blocks.find(key);
    if (found != layer->blocks.end()) return found->second;
  }
  return environment_ != nullptr ? environment_->Find(key) : nullptr;
}

const char* BufferPool::Read(BlockKey key) const {
  if (const char* block = Find(key)) return block;
  ThrowDamaged(environment_ != nullptr ? environment_->path() : "the buffer pool",
               absl::StrCat("block ", key.number, " of space ", static_cast<uint32_t>(key.space),
                            " is missing"));
}

char* BufferPool::Change(BlockKey key) {
  NoteChange();
  const auto found = top_->blocks.find(key);
  if (found != top_->blocks.end() && found->second != nullptr) return found->second;
  const char* current = Read(key);
  char* copy = memory_->Allocate(BlockSize(current));
  std::memcpy(copy, current, BlockSize(current));
  return Replace(key, copy);
}

char* BufferPool::Create(BlockKey key, uint32_t size) {
  char* block = memory_->Allocate(size);
  std::memset(block, 0, size);
  Put(block, BlockHeader{.size = size});
  return Replace(key, block);
}

void BufferPool::Erase(BlockKey key) { Replace(key, nullptr); }

char* BufferPool::Replace(BlockKey key, char* block) {
  NoteChange();
  char*& slot = top_->blocks[key];
  if (slot != nullptr) changed_bytes_ -= BlockSize(slot);
  if (block != nullptr) changed_bytes_ += BlockSize(block);
  memory_->Free(slot);
  return slot = block;
}

void BufferPool::DropSpace(SpaceId space) {
  NoteChange();
  absl::erase_if(top_->blocks, [&](const auto& entry) {
    if (entry.first.space != space) return false;
    if (entry.second != nullptr) changed_bytes_ -= BlockSize(entry.second);
    memory_->Free(entry.second);
    return true;
  });
  tables_.erase(space);
  dropped_.push_back(space);
}

std::vector<uint64_t> BufferPool::BlockNumbers(SpaceId space) const {
  std::map<uint64_t, bool> exists;  // the uppermost layer decides
  for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->below.get()) {
    for (const auto& [key, block] : layer->blocks) {
      if (key.space == space) exists.emplace(key.number, block != nullptr);
    }
  }
  for (BlockKey key{space, 0};
       environment_ != nullptr && environment_->NextKey(key, &key) && key.space == space;
       ++key.number) {
    exists.emplace(key.number, true);
  }
  std::vector<uint64_t> numbers;
  for (const auto& [number, present] : exists) {
    if (present) numbers.push_back(number);
  }
  return numbers;
}

void BufferPool::Flush() {
  std::vector<LmdbEnvironment::Update> updates;
  updates.reserve(top_->blocks.size());
  for (const auto& [key, block] : top_->blocks) updates.push_back({key, block});
  std::sort(updates.begin(), updates.end(),
            [](const auto& a, const auto& b) { return a.key < b.key; });
  for (auto& [space, table] : tables_) table.Clear();
  environment_->Write(dropped_, updates);
  StartLayer(nullptr);
}

BufferPool::Snapshot BufferPool::TakeSnapshot() {
  if (top_->blocks.empty() && top_->below != nullptr) return top_->below;
  for (const auto& [key, block] : top_->blocks) Forget(key);
  StartLayer(top_);
  return top_->below;
}

void BufferPool::Restore(const Snapshot& snapshot) {
  for (const BlockKey key : ChangedSince(snapshot)) Forget(key);
  StartLayer(snapshot);
}

std::vector<BlockKey> BufferPool::ChangedSince(const Snapshot& snapshot) const {
  std::vector<BlockKey> keys;
  const Layer* ours = top_.get();
  const Layer* theirs = snapshot.get();
  while (ours != theirs) {
    const bool ours_is_higher =
        theirs == nullptr || (ours != nullptr && ours->depth >= theirs->depth);
    const Layer*& higher = ours_is_higher ? ours : theirs;
    for (const auto& [key, block] : higher->blocks) keys.push_back(key);
    higher = higher->below.get();
  }
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

void BufferPool::Forget(BlockKey key) {
  const auto table = tables_.find(key.space);
  if (table != tables_.end()) table->second.Forget(static_cast<Rabn>(key.number));
}

void BufferPool::StartLayer(Snapshot below) {
  NoteChange();
  auto layer = std::make_shared<Layer>();
  layer->memory = memory_;
  layer->depth = below != nullptr ? below->depth + 1 : 0;
  layer->below = std::move(below);
  top_ = std::move(layer);
  dropped_.clear();
  changed_bytes_ = 0;
}

}  // namespace adamini::storage
