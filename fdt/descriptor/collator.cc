#include "fdt/descriptor/collator.h"

#include <unicode/ucol.h>
#include <unicode/ustring.h>

#include "absl/container/inlined_vector.h"
#include "fdt/definition/collation.h"

namespace adamini::fdt {
namespace {

struct Toggle {
  std::optional<int> Collation::*setting;
  UColAttribute attribute;
  UColAttributeValue on;
  UColAttributeValue off;
};

constexpr Toggle kToggles[] = {
    {&Collation::upper_first, UCOL_CASE_FIRST, UCOL_UPPER_FIRST, UCOL_LOWER_FIRST},
    {&Collation::shifted, UCOL_ALTERNATE_HANDLING, UCOL_SHIFTED, UCOL_NON_IGNORABLE},
    {&Collation::case_level, UCOL_CASE_LEVEL, UCOL_ON, UCOL_OFF},
    {&Collation::french, UCOL_FRENCH_COLLATION, UCOL_ON, UCOL_OFF},
    {&Collation::normalization, UCOL_NORMALIZATION_MODE, UCOL_ON, UCOL_OFF},
};

constexpr UChar32 kReplacementCharacter = 0xFFFD;

}  // namespace

std::shared_ptr<const Collator> Collator::Open(std::string_view attributes) {
  const absl::StatusOr<Collation> collation = ParseCollation(attributes);
  if (!collation.ok()) return nullptr;
  UErrorCode error = U_ZERO_ERROR;
  UCollator* icu = ucol_open(collation->locale.c_str(), &error);
  if (U_FAILURE(error)) return nullptr;
  auto collator = std::make_shared<const Collator>(icu);
  if (collation->strength) {
    ucol_setStrength(icu, static_cast<UCollationStrength>(*collation->strength));
  }
  for (const Toggle& toggle : kToggles) {
    if (const std::optional<int>& on = (*collation).*toggle.setting) {
      ucol_setAttribute(icu, toggle.attribute, *on != 0 ? toggle.on : toggle.off, &error);
    }
  }
  return U_FAILURE(error) ? nullptr : collator;
}

Collator::~Collator() { ucol_close(collator_); }

void Collator::SortKey(std::string_view utf8, std::string* key) const {
  absl::InlinedVector<UChar, 256> text(utf8.size() + 1);
  int32_t units = 0;
  UErrorCode error = U_ZERO_ERROR;
  u_strFromUTF8WithSub(text.data(), static_cast<int32_t>(text.size()), &units, utf8.data(),
                       static_cast<int32_t>(utf8.size()), kReplacementCharacter, nullptr, &error);
  size_t needed = 4 * utf8.size() + 16;  // a guess that nearly always suffices
  size_t offered = 0;
  while (offered < needed) {
    offered = needed;
    key->resize(offered);
    needed = ucol_getSortKey(collator_, text.data(), units, reinterpret_cast<uint8_t*>(key->data()),
                             static_cast<int32_t>(offered));
  }
  key->resize(needed);
}

std::string Collator::Version() const {
  UVersionInfo version;
  ucol_getVersion(collator_, version);
  char text[U_MAX_VERSION_STRING_LENGTH];
  u_versionToString(version, text);
  return text;
}

}  // namespace adamini::fdt
