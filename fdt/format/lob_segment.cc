#include "fdt/format/lob_segment.h"

#include <algorithm>
#include <array>
#include <string>

#include "fdt/value/subcodes.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

// Gaps are filled in pieces of this size, so that a large one takes no memory here.
constexpr size_t kGapPiece = 64 << 10;

// Lowers `*length` past the blanks that end the value's first `*length` bytes.
Response DropTrailingBlanks(Value value, LargeObjects* objects, uint32_t* length) {
  std::array<char, 512> piece;
  while (*length > 0) {
    const uint32_t size = std::min<uint32_t>(*length, piece.size());
    RETURN_IF_FAILED(ReadPart(value, *length - size, objects, {piece.data(), size}));
    const size_t kept = ShortenText({piece.data(), size}).size();
    *length -= size - kept;
    if (kept > 0) break;
  }
  return {};
}

Response UpdateInline(const SegmentUpdate& update, uint32_t length, LargeObjects* objects,
                      Record& record, Value* value) {
  std::string bytes(length, ' ');
  RETURN_IF_FAILED(ReadPart(*value, 0, objects, {bytes.data(), std::min(length, value->size())}));
  if (!update.bytes.empty()) bytes.replace(update.offset, update.bytes.size(), update.bytes);
  RETURN_IF_FAILED(ReleaseValue(*value, objects));
  *value = Value(record.Keep(bytes));
  return {};
}

Response UpdateObject(const SegmentUpdate& update, uint32_t length, LargeObjects& objects,
                      Value* value) {
  if (!value->is_reference()) RETURN_IF_FAILED(StoreValue(value->bytes(), objects, value));
  const auto [id, old_length] = value->reference();
  if (length < old_length) RETURN_IF_FAILED(objects.Truncate(id, length));
  const uint32_t gap_end = std::min(update.offset, length);
  if (old_length < gap_end) {
    const std::string blanks(std::min<size_t>(gap_end - old_length, kGapPiece), ' ');
    for (uint32_t at = old_length; at < gap_end; at += blanks.size()) {
      RETURN_IF_FAILED(objects.Write(id, at, std::string_view(blanks).substr(0, gap_end - at)));
    }
  }
  *value = Value(ObjectReference{id, length});
  return update.bytes.empty() ? Response{} : objects.Write(id, update.offset, update.bytes);
}

}  // namespace

Response UpdateSegment(SegmentUpdate update, LargeObjects* objects, Record& record, Value* value) {
  const uint64_t end = uint64_t{update.offset} + update.bytes.size();
  if (end > kMaxLargeObjectLength) return Failure(ConversionFault::kValue);
  uint32_t length = static_cast<uint32_t>(end);
  if (update.keeps_rest && value->size() > end) {
    length = value->size();
  } else if (!update.keep_blanks) {
    update.bytes = ShortenText(update.bytes);
    length = update.offset + static_cast<uint32_t>(update.bytes.size());
    if (update.bytes.empty()) {
      length = std::min(length, value->size());
      RETURN_IF_FAILED(DropTrailingBlanks(*value, objects, &length));
    }
  }
  if (objects == nullptr || length <= kMaxInlineLength) {
    return UpdateInline(update, length, objects, record, value);
  }
  return UpdateObject(update, length, *objects, value);
}

}  // namespace adamini::fdt
