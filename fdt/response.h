// How a call ends: one small value that fits two registers. Words are looked up only on request.
#pragma once

#include <cstdint>

#include "fdt/field_name.h"

namespace adamini::fdt {

enum class Rsp : uint16_t {
  kOk = 0,
  kWarning = 2,
  kEndOfFile = 3,
  kBackedOut = 9,
  kTooManyOccurrences = 10,
  kSubcommandFailed = 16,
  kInvalidFile = 17,
  kFileChanged = 18,
  kAccessOnly = 19,
  kInvalidCommandId = 20,
  kCommandIdMisused = 21,
  kInvalidCommand = 22,
  kInvalidStartIsn = 23,
  kInvalidIsnInBuffer = 24,
  kIsnNotInList = 25,
  kInvalidIsnQuantity = 26,
  kInvalidDescriptor = 28,
  kValueStartMissing = 29,
  kInvalidOption = 34,
  kFormatSyntax = 40,
  kFormatContent = 41,
  kFormatTooLarge = 42,
  kDescriptorMismatch = 43,
  kFormatUnusable = 44,
  kCountOverflow = 45,
  kStoredFormatUnfit = 46,
  kTooManyHolds = 47,
  kUnavailable = 48,
  kRecordTooLong = 49,
  kOpenSyntax = 50,
  kOpenContent = 51,
  kInvalidValue = 52,
  kBufferTooShort = 53,
  kUserDataTooLong = 54,
  kConversion = 55,
  kDescriptorValueTooLong = 56,
  kNoSuchDescriptor = 57,
  kNoCriterionFits = 58,
  kSearchSyntax = 60,
  kSearchContent = 61,
  kValueBufferTooShort = 62,
  kUnknownIsnList = 63,
  kUserQueueFull = 72,
  kNoSpace = 77,
  kNoIsnLeft = 78,
  kHyperExitMissing = 79,
  kHyperExitFailed = 86,
  kOutOfMemory = 88,
  kDuplicateValue = 98,
  kIoError = 99,
  kInvalidIsn = 113,
  kRefreshRefused = 114,
  kLargeObject = 132,
  kNotHeld = 144,
  kHeldByOther = 145,
  kInvalidBufferLength = 146,
  kNotActive = 148,
  kCommunication = 149,
  kBuffersTooLarge = 152,
  kCallInProgress = 153,
  kDamagedBlock = 173,
  kConstraintDefinition = 195,
  kConstraintViolated = 196,
  kDuplicateValueMainframe = 198,
  kSecurity = 200,
  kUnknownPassword = 201,
  kPasswordTooWeak = 202,
  kNotImplemented = 212,
  kInvalidCall = 253,
};

// The letters of an ABD's type field.
enum class BufferType : char {
  kNone = 0,
  kFormat = 'F',
  kRecord = 'R',
  kSearch = 'S',
  kValue = 'V',
  kIsn = 'I',
  kMultifetch = 'M',
};

struct [[nodiscard]] Response {
  Rsp code = Rsp::kOk;
  uint16_t subcode = 0;
  FieldName field;
  BufferType buffer = BufferType::kNone;
  uint16_t segment = 0;  // which buffer of that type, from 1
  uint32_t offset = 0;   // of the fault in that buffer, from 0

  constexpr bool ok() const { return code == Rsp::kOk; }
};

}  // namespace adamini::fdt

// Returns the value of `expression`, a Response or an absl::Status, unless it is ok().
#define RETURN_IF_FAILED(expression)                    \
  do {                                                  \
    if (auto failure_ = (expression); !failure_.ok()) { \
      return failure_;                                  \
    }                                                   \
  } while (false)
