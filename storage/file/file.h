// One Adabas file as stored: Data Storage, address converter, inverted lists, large objects.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "storage/file/data_storage.h"
#include "storage/file/inverted_list.h"
#include "storage/file/large_objects.h"
#include "storage/log/change.h"

namespace adamini::storage {

// All that finds a file's blocks. A copy of it, over the same blocks, is the same file.
struct FileControlBlock {
  std::shared_ptr<const std::string> definition;  // the nucleus's; opaque here
  Isn top_isn = 0;                                // the highest ever used
  Isn reuse_from = 0;                             // no lower ISN is known to be free
  uint32_t record_count = 0;
  DataStorage::State data;
  AddressConverter::State addresses;
  LargeObjects::State large_objects;
  std::vector<InvertedList::State> lists;

  // The fields that name its spaces.
  std::vector<SpaceId*> Spaces();
};

class File {
 public:
  File(BufferPool& pool, const FileControlBlock& control);
  FileControlBlock ControlBlock() const;

  const std::shared_ptr<const std::string>& definition() const { return definition_; }
  void set_definition(std::string definition);
  Isn top_isn() const { return top_isn_; }
  void RaiseTopIsn(Isn isn) { top_isn_ = std::max(top_isn_, isn); }
  Isn reuse_from() const { return reuse_from_; }
  void set_reuse_from(Isn isn) { reuse_from_ = isn; }
  uint32_t record_count() const { return record_count_; }

  const DataStorage& data() const { return data_; }
  DataStorage& data() { return data_; }
  const AddressConverter& address_converter() const { return data_.address_converter(); }
  const LargeObjects& large_objects() const { return large_objects_; }
  LargeObjects& large_objects() { return large_objects_; }
  const std::vector<InvertedList>& lists() const { return lists_; }
  std::vector<InvertedList>& lists() { return lists_; }
  // Null if the file has no such descriptor.
  const InvertedList* FindList(DescriptorId descriptor) const;
  InvertedList* FindList(DescriptorId descriptor);

  // Adds a record without its index entries, for loaders.
  Place AddRecord(Isn isn, std::string_view bytes, Place former = 0);

  // Both return where the record is afterwards, or 0. They throw, as for damage, if the file is
  // not in the state that the change starts from.
  Place Redo(const Change& change) { return Apply(change, true); }
  Place Undo(const Change& change) { return Apply(change, false); }

 private:
  Place Apply(const Change& change, bool forward);
  void ApplyIndexChanges(const Change& change, bool forward);

  std::shared_ptr<const std::string> definition_;
  Isn top_isn_;
  Isn reuse_from_;
  uint32_t record_count_;
  DataStorage data_;
  LargeObjects large_objects_;
  std::vector<InvertedList> lists_;
};

}  // namespace adamini::storage
