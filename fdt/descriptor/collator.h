#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UCollator;

namespace adamini::fdt {

// An ICU collator. Any number of threads may use one at once.
class Collator {
 public:
  // From DerivedField::collation. Null if ICU refuses it.
  static std::shared_ptr<const Collator> Open(std::string_view attributes);

  explicit Collator(UCollator* collator) : collator_(collator) {}
  ~Collator();
  Collator(const Collator&) = delete;
  Collator& operator=(const Collator&) = delete;

  // Replaces `*key`. Its last byte, and no other, is zero.
  void SortKey(std::string_view utf8, std::string* key) const;
  std::string Version() const;

 private:
  UCollator* collator_;
};

}  // namespace adamini::fdt
