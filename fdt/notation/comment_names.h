// Long names that stand in the comments of .fdt lines and ADACMP cards.
#pragma once

#include <string_view>

#include "fdt/notation/statement.h"

namespace adamini::fdt {

// A letter or one of "#@$", then letters, digits and "-_#@$&/.".
bool IsLongName(std::string_view word);

// Names the definition just added from `line`, if `comment` is "NAME" or "NAME - anything".
void NameFromComment(std::string_view comment, int line, Draft& draft);

// A word in several comments, or one that is another field's short name, is a remark, not a name.
void DropAmbiguousNames(Fdt& fdt);

}  // namespace adamini::fdt
