// The subcodes of responses 40, 41 and 44.
#pragma once

#include <cstddef>
#include <cstdint>

#include "fdt/response.h"

namespace adamini::fdt {

enum class SyntaxFault : uint16_t {
  kEarlyEnd = 1,
  kName = 2,
  kLiteral = 3,
  kEmptyLiteral = 4,
  kSeparator = 5,
  kParenthesis = 6,
  kEmptyCriterion = 7,
  kFormatOrOperator = 8,
  kEditMask = 9,
  kAfterName = 10,
  kInnerIndex = 11,
  kNumber = 12,
  kSegment = 13,
  kLengthIndicator = 14,
  kDaylightIndicator = 15,
  kDateTimeMask = 16,
  kRangeOnSegment = 17,
};

enum class ContentFault : uint16_t {
  kSpacer = 1,
  kOrder = 2,
  kOther = 3,
  kUnknownField = 4,
  kIndex = 6,
  kNoDescriptor = 7,
  kMisplacedLength = 8,
  kLongValueInL9 = 10,
  kNotLongField = 11,
  kLongFieldRange = 12,
  kStarOnCount = 13,
  kStarOnNullIndicator = 15,
  kOnGroup = 16,
  kStarOnIndicator = 17,
  kNoTimeZoneOption = 18,
  kDaylightIndex = 21,
  kDaylightForm = 22,
  kLengthForm = 23,
  kNotReadable = 24,
  kMaskMisplaced = 25,
  kMaskFormat = 26,
  kMaskMismatch = 28,
  kNoDateTimeOption = 30,
  kSegmentMisplaced = 31,
  kSegmentNotLob = 32,
  kTwoCurrentSegments = 33,
  kSegmentOverride = 34,
  kSegmentNumbers = 35,
  kSegmentSecondLength = 36,
};

enum class UnusableFault : uint16_t {
  kForUpdate = 1,
  kMoreThanDescriptor = 5,
  kFixedLength = 6,
  kConditionalSegments = 7,
  kNoSegment = 9,
  kNoCurrentSegment = 12,
};

// Adds where it happened to a failure. `segment` counts from 0.
constexpr Response Locate(Response failure, BufferType buffer, size_t segment, size_t offset,
                          FieldName field) {
  failure.field = field;
  failure.buffer = buffer;
  failure.segment = static_cast<uint16_t>(segment + 1);
  failure.offset = static_cast<uint32_t>(offset);
  return failure;
}

constexpr Response Failure(SyntaxFault fault) {
  return {Rsp::kFormatSyntax, static_cast<uint16_t>(fault)};
}
constexpr Response Failure(ContentFault fault) {
  return {Rsp::kFormatContent, static_cast<uint16_t>(fault)};
}
constexpr Response Failure(UnusableFault fault) {
  return {Rsp::kFormatUnusable, static_cast<uint16_t>(fault)};
}
// Response 53, whose subcode 7 says that the record buffer is one of several.
constexpr Response ShortBuffer(size_t segments) {
  return {Rsp::kBufferTooShort, static_cast<uint16_t>(segments > 1 ? 7 : 0)};
}

}  // namespace adamini::fdt
