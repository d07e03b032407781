#include "fdt/value/edit_mask.h"

#include <array>

#include "fdt/value/subcodes.h"

namespace adamini::fdt {
namespace {

constexpr std::array<std::string_view, kHighestEditMask + 1> kPictures = {
    "",
    "zzzzzzzzzzzzzzz",
    "zzzzzzzzzzzzzz9-",
    "zzzzzzzzz99.99.99",
    "zzzzzzzzz99/99/99",
    "z.zzz.zzz.zzz.zzz,zz",
    "z,zzz,zzz,zzz,zzz.zz",
    "z,zzz,zzz,zzz,zz9.99-",
    "z.zzz.zzz.zzz.zz9,99-",
    "*,***,***,***,**9.99-",
    "*.***.***.***.**9,99-",
};

}  // namespace

std::string_view EditPicture(int mask) {
  return mask >= 0 && mask <= kHighestEditMask ? kPictures[mask] : std::string_view();
}

Response Edit(int mask, Int128 number, std::span<char> out) {
  const std::string_view picture = EditPicture(mask);
  if (picture.empty() || out.size() > picture.size()) return Failure(ConversionFault::kValue);
  const char filler = picture.front() == '*' ? '*' : ' ';
  const size_t first_forced = picture.find('9');
  const bool negative = number < 0;
  Int128 rest = negative ? -number : number;

  size_t position = picture.size();
  for (auto shown = out.rbegin(); shown != out.rend(); ++shown) {
    const char symbol = picture[--position];
    if (symbol == '-') {
      *shown = negative ? '-' : ' ';
    } else if (rest == 0 && position < first_forced) {
      *shown = filler;
    } else if (symbol == 'z' || symbol == '*' || symbol == '9') {
      *shown = static_cast<char>('0' + rest % 10);
      rest /= 10;
    } else {
      *shown = symbol;
    }
  }
  return rest == 0 ? Response{} : Failure(ConversionFault::kValue);
}

}  // namespace adamini::fdt
