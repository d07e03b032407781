#include "storage/file/large_objects.h"

#include <algorithm>
#include <string>

namespace adamini::storage {
namespace {

// With both headers a full piece fills eight LMDB pages.
constexpr uint64_t kPieceSize = 7 * 4096 + kBlockSize - sizeof(BlockHeader);
// The low bits of a block number count the pieces: enough for 32 GB.
constexpr int kPieceBits = 20;

}  // namespace

LargeObjectId LargeObjects::IdOfBlock(uint64_t number) { return number >> kPieceBits; }

BlockKey LargeObjects::KeyOf(LargeObjectId id, uint64_t offset) const {
  return {state_.space, id << kPieceBits | offset / kPieceSize};
}

std::string_view LargeObjects::Piece(BlockKey key) const {
  const char* block = pool_->Find(key);
  return block != nullptr ? BlockContent(block) : std::string_view();
}

size_t LargeObjects::Read(LargeObjectId id, uint64_t offset, std::span<char> out) const {
  size_t done = 0;
  while (done < out.size()) {
    const std::string_view piece = Piece(KeyOf(id, offset + done));
    const size_t start = (offset + done) % kPieceSize;
    if (start >= piece.size()) break;
    done += piece.copy(out.data() + done, out.size() - done, start);
  }
  return done;
}

uint64_t LargeObjects::Length(LargeObjectId id, uint64_t known) const {
  for (uint64_t start = known - known % kPieceSize;; start += kPieceSize) {
    const size_t size = Piece(KeyOf(id, start)).size();
    if (size < kPieceSize) return start + size;
  }
}

void LargeObjects::Write(LargeObjectId id, uint64_t offset, std::string_view bytes) {
  state_.top_id = std::max(state_.top_id, id);
  while (!bytes.empty()) {
    const BlockKey key = KeyOf(id, offset);
    const size_t start = offset % kPieceSize;
    const size_t size = std::min<size_t>(bytes.size(), kPieceSize - start);
    const std::string_view piece = Piece(key);
    char* block =
        start + size > piece.size() ? Resize(key, piece, start + size) : pool_->Change(key);
    bytes.copy(block + sizeof(BlockHeader) + start, size);
    bytes.remove_prefix(size);
    offset += size;
  }
}

void LargeObjects::Truncate(LargeObjectId id, uint64_t length) {
  size_t kept = length % kPieceSize;
  for (BlockKey key = KeyOf(id, length);; ++key.number, kept = 0) {
    const std::string_view piece = Piece(key);
    if (piece.size() <= kept) return;
    Resize(key, piece, kept);
  }
}

// Keeps what fits of `piece`, the block's present content.
char* LargeObjects::Resize(BlockKey key, std::string_view piece, size_t size) {
  state_.bytes = state_.bytes + size - piece.size();
  if (size == 0) {
    pool_->Erase(key);
    return nullptr;
  }
  const std::string kept(piece.substr(0, size));
  char* block = pool_->Create(key, sizeof(BlockHeader) + size);
  kept.copy(block + sizeof(BlockHeader), kept.size());
  return block;
}

}  // namespace adamini::storage
