#include "storage/catalog.h"

namespace adamini::storage {
namespace {

// Each layout is listed once, for a Writing or a Reading to walk.
template <typename Transfer, typename General>
void TransferGeneral(Transfer& transfer, General& general) {
  transfer(general.identity, general.created, general.cycle, general.last_entry, general.next_space,
           general.log_number, general.log_bytes, general.keep_logs, general.closed);
}

template <typename Transfer, typename Control>
void TransferFile(Transfer& transfer, Control& file) {
  transfer(file.top_isn, file.reuse_from, file.record_count);
  transfer(file.data.space, file.data.block_count, file.data.first_with_room, file.data.padding,
           file.data.reuse_space);
  transfer(file.large_objects.space, file.large_objects.top_id, file.large_objects.bytes);
  transfer(file.addresses.space);
  transfer.Count(file.addresses.extents);
  for (auto& extent : file.addresses.extents) transfer(extent.first, extent.last);
  transfer.Count(file.lists);
  for (auto& list : file.lists) {
    transfer(list.descriptor, list.space, list.root, list.block_count, list.first_free,
             list.entry_count);
  }
}

struct Writing : ByteWriter {
  template <typename... Values>
  void operator()(const Values&... values) {
    (Write(values), ...);
  }
  template <typename Items>
  void Count(const Items& items) {
    Write<uint32_t>(items.size());
  }
};

struct Reading : ByteReader {
  using ByteReader::ByteReader;

  template <typename... Values>
  void operator()(Values&... values) {
    (Into(values), ...);
  }
  template <typename Value>
  void Into(Value& value) {
    value = Read<Value>();
  }
  void Into(bool& value) { value = Read<uint8_t>() != 0; }
  template <typename Items>
  void Count(Items& items) {
    const auto count = Read<uint32_t>();
    if (count > rest().size()) ThrowDamaged("the catalog", "it ends too early");
    items.resize(count);
  }
};

}  // namespace

std::string Catalog::Encode() const {
  Writing writer;
  TransferGeneral(writer, general);
  writer.Count(files);
  for (const auto& [number, file] : files) {
    writer(number);
    writer.WriteString(*file.definition);
    TransferFile(writer, file);
  }
  checkpoint_file->Write(writer);
  writer.WriteString(security);
  return writer.Take();
}

Catalog Catalog::Decode(std::string_view bytes) {
  Reading reader(bytes, "the catalog");
  Catalog catalog;
  TransferGeneral(reader, catalog.general);
  for (auto count = reader.Read<uint32_t>(); count > 0; --count) {
    FileControlBlock& file = catalog.files[reader.Read<FileNumber>()];
    file.definition = std::make_shared<const std::string>(reader.ReadString());
    TransferFile(reader, file);
  }
  catalog.checkpoint_file = std::make_shared<const CheckpointFile>(CheckpointFile::Read(reader));
  catalog.security = reader.ReadString();
  return catalog;
}

}  // namespace adamini::storage
