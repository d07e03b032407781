#include "nucleus/files/schema.h"

#include "fdt/definition/stored_definition.h"
#include "storage/bytes.h"

namespace adamini::nucleus {

Schema::Schema(fdt::FileDefinition file_definition, int64_t changed_at,
               std::optional<Cipher::Lock> lock)
    : definition(std::move(file_definition)),
      descriptors(definition.fdt),
      changed_at(changed_at),
      lock(lock),
      collation_version(descriptors.collation_version()) {
  for (size_t i = 0; i < fdt().fields.size(); ++i) {
    const fdt::Field& field = fdt().fields[i];
    if (field.system != fdt::SystemField::kNone) system_fields.push_back(static_cast<int>(i));
    has_long_values |= field.options.is_long();
  }
}

std::shared_ptr<const Schema> Schema::Decode(std::string_view stored) {
  storage::ByteReader reader(stored, "a file control block");
  absl::StatusOr<fdt::FileDefinition> definition = fdt::DecodeDefinition(reader.ReadString());
  if (!definition.ok()) {
    storage::ThrowDamaged("a file control block", std::string(definition.status().message()));
  }
  const auto changed_at = reader.Read<int64_t>();
  std::optional<Cipher::Lock> lock;
  if (reader.Read<uint8_t>() != 0) lock = reader.Read<Cipher::Lock>();
  auto schema = std::make_shared<Schema>(*std::move(definition), changed_at, lock);
  schema->collation_version = reader.ReadString();
  return schema;
}

std::string Schema::Encode() const {
  storage::ByteWriter writer;
  writer.WriteString(fdt::EncodeDefinition(definition));
  writer.Write(changed_at);
  writer.Write<uint8_t>(lock.has_value());
  if (lock) writer.Write(*lock);
  writer.WriteString(collation_version);
  return writer.Take();
}

}  // namespace adamini::nucleus
