#include "nucleus/security/password_table.h"

#include "storage/bytes.h"

namespace adamini::nucleus {

// The salt, then a digest, a file number and two levels for each permission.
PasswordTable PasswordTable::Decode(std::string_view stored) {
  PasswordTable table;
  if (stored.empty()) return table;
  storage::ByteReader reader(stored, "the security file");
  table.salt_ = reader.Read<Salt>();
  while (!reader.rest().empty()) {
    Permissions& permissions = table.passwords_[reader.Read<Digest>()];
    const auto file = reader.Read<storage::FileNumber>();
    permissions[file] = reader.Read<Permission>();
  }
  return table;
}

std::string PasswordTable::Encode() const {
  if (passwords_.empty()) return "";
  storage::ByteWriter writer;
  writer.Write(salt_);
  for (const auto& [digest, permissions] : passwords_) {
    for (const auto& [file, permission] : permissions) {
      writer.Write(digest);
      writer.Write(file);
      writer.Write(permission);
    }
  }
  return writer.Take();
}

void PasswordTable::Grant(std::string_view password, storage::FileNumber file,
                          Permission permission) {
  if (passwords_.empty()) salt_ = NewSalt();
  passwords_[DigestOf(password)][file] = permission;
}

void PasswordTable::Renumber(storage::FileNumber from, storage::FileNumber to) {
  for (auto& [digest, permissions] : passwords_) {
    permissions.erase(to);
    if (auto node = permissions.extract(from)) permissions[to] = node.mapped();
  }
}

const Permissions* PasswordTable::Find(const Digest& digest) const {
  const auto found = passwords_.find(digest);
  return found == passwords_.end() ? nullptr : &found->second;
}

}  // namespace adamini::nucleus
