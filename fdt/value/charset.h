// Character sets. W values are stored in UTF-8; A values count as ISO 8859-1 when they meet W.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "fdt/value/settings.h"

namespace adamini::fdt {

const Charset* Latin1();
// Null is UTF-8 too.
bool IsUtf8(const Charset* charset);
// The bytes of one blank.
std::string_view BlankOf(const Charset* charset);

bool IsValidUtf8(std::string_view text);

// Replaces `*out`. False if `text` is not valid, or has a character that `to` lacks.
bool Transcode(const Charset* from, const Charset* to, std::string_view text, std::string* out);

// The length of the longest start of `text` that has whole characters and at most `limit` bytes.
size_t CharacterBoundary(const Charset* charset, std::string_view text, size_t limit);

}  // namespace adamini::fdt
