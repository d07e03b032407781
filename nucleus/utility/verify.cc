#include "nucleus/utility/verify.h"

#include <algorithm>

#include "fdt/descriptor/key.h"
#include "nucleus/update/key_checks.h"
#include "storage/file/index_sorter.h"

namespace adamini::nucleus {
namespace {

using storage::DataStorage;
using storage::IndexEntry;

constexpr size_t kSortBytes = size_t{16} << 20;

// It sorts the entries that the records call for, and walks the inverted lists beside them.
class Verifier {
 public:
  Verifier(Administration& admin, const LoadedFile& file, const Cipher* cipher,
           const std::function<void(const Finding&)>& report)
      : admin_(admin), file_(file), access_(file, cipher), report_(report), wanted_(kSortBytes) {}

  void Run(std::span<const fdt::FieldName> names) {
    for (const fdt::Descriptor& descriptor : file_.schema->descriptors.indexed()) {
      if (!names.empty() && std::find(names.begin(), names.end(), descriptor.name) == names.end()) {
        continue;
      }
      lists_.push_back({&descriptor, Decipherable(access_)});
    }
    if (!Decipherable(access_)) {
      Report({.kind = Finding::Kind::kNotChecked},
             "its records were not compared with the index, for want of the cipher code");
    }
    bool whole = true;
    for (storage::Rabn rabn = 1; rabn <= data().state().block_count; ++rabn) {
      whole &= Guarded([&] { CheckBlock(rabn); });
    }
    Guarded([&] { CheckAddresses(whole); });
    if (whole && Decipherable(access_)) CheckLargeObjectTotal();
    has_wanted_ = wanted_.Next(&next_wanted_);
    for (List& list : lists_) {
      list.compared &= whole;  // or every entry of a lost block would be reported too
      Guarded([&] { CheckList(list); });
      while (HasWanted(list)) has_wanted_ = wanted_.Next(&next_wanted_);
    }
  }

 private:
  struct List {
    const fdt::Descriptor* descriptor;
    bool compared;  // with the records
  };

  const DataStorage& data() const { return file_.stored->data(); }

  template <typename... Pieces>
  void Report(Finding finding, const Pieces&... pieces) {
    finding.file = file_.number;
    finding.text = Words("file ", file_.number, ": ", pieces...);
    report_(finding);
  }

  bool Guarded(const std::function<void()>& check) {
    try {
      check();
      return true;
    } catch (const storage::Error& error) {
      if (error.kind() != storage::Error::Kind::kDamaged) throw;
      Report({}, error.what());
      return false;
    }
  }

  void CheckBlock(storage::Rabn rabn) {
    const char* block = data().ReadBlock(rabn);
    const auto header = storage::Load<storage::BlockHeader>(block);
    const std::string name = Words("Data Storage block ", rabn);
    if (header.used > header.size) storage::ThrowDamaged(name, "it is overfull");
    storage::Place last = 0;
    for (uint32_t offset = sizeof(storage::DataBlockHeader); offset < header.used;) {
      const uint32_t start = offset + sizeof(storage::RecordHeader);
      const storage::StoredRecord record = start <= header.used
                                               ? DataStorage::RecordAt(block, {rabn, offset})
                                               : storage::StoredRecord();
      if (!record || start + record.bytes.size() > header.used || record.place <= last) {
        storage::ThrowDamaged(name, Words("it has a bad record at offset ", offset));
      }
      const storage::RecordAddress address = data().address_converter().Find(record.isn);
      if (address.rabn != rabn || address.offset != offset ||
          record.isn > file_.stored->top_isn()) {
        Report({.isn = record.isn}, "the address converter does not lead to ISN ", record.isn,
               " in ", name);
      }
      ++record_count_;
      if (Decipherable(access_)) CheckRecord(record);
      last = record.place;
      offset = start + record.bytes.size();
    }
  }

  void CheckRecord(const storage::StoredRecord& stored) {
    if (const Response response = access_.Decode(stored.bytes, &bytes_, &record_); !response.ok()) {
      return Report({.isn = stored.isn}, "ISN ", stored.isn, " is malformed at field ",
                    response.field);
    }
    std::vector<fdt::ObjectReference> references;
    if (file_.schema->has_long_values) fdt::ListReferences(record_, &references);
    for (const fdt::ObjectReference& object : references) {
      const uint64_t length = file_.stored->large_objects().Length(object.id);
      referenced_bytes_ += length;
      if (length == object.length) continue;
      Report({.isn = stored.isn}, "ISN ", stored.isn, " has a large object of ", length,
             " bytes, and says ", object.length);
    }
    for (List& list : lists_) {
      if (list.compared) NoteKeys(list, stored.isn);
    }
  }

  void NoteKeys(List& list, Isn isn) {
    keys_.Clear();
    const Response response = fdt::AppendKeys(*list.descriptor, record_,
                                              KeyContextFor(admin_.shared(), access_, isn), &keys_);
    if (response.code == Rsp::kHyperExitMissing) {
      list.compared = false;
      return Report({.kind = Finding::Kind::kNotChecked, .descriptor = list.descriptor->name},
                    list.descriptor->name,
                    " was not compared with the records, for want of its exit");
    }
    if (!response.ok()) Report({.isn = isn}, "ISN ", isn, ", ", StatusOf(response));
    for (const fdt::KeyEntry& key : keys_.entries) {
      wanted_.Add({key.descriptor, {key.key, key.occurrence, isn}});
    }
  }

  void CheckAddresses(bool all_blocks_read) {
    const storage::AddressConverter& addresses = data().address_converter();
    uint64_t count = 0;
    for (Isn isn = addresses.AtOrAbove(1); isn != 0; isn = addresses.AtOrAbove(isn + 1)) ++count;
    if (!all_blocks_read || (count == record_count_ && count == file_.stored->record_count()))
      return;
    Report({}, "Data Storage has ", record_count_, " records, the address converter ", count,
           " and the file control block ", file_.stored->record_count());
  }

  void CheckLargeObjectTotal() {
    const uint64_t stored = file_.stored->large_objects().state().bytes;
    if (stored == referenced_bytes_) return;
    Report({}, "its large objects have ", stored, " bytes, and its records refer to ",
           referenced_bytes_);
  }

  bool HasWanted(const List& list) const {
    return has_wanted_ && next_wanted_.list == list.descriptor->number;
  }

  void ReportEntry(Finding::Kind kind, const fdt::Descriptor& descriptor, const IndexEntry& entry,
                   std::string_view what) {
    std::string key;
    std::string buffer;
    entry.CopyValue(&key);
    Report({kind,
            {},
            entry.isn,
            descriptor.name,
            std::string(fdt::ValueOfKey(descriptor, key, &buffer))},
           "descriptor ", descriptor.name, ", ISN ", entry.isn, ", value ",
           DescribeKey(descriptor, key), ": ", what);
  }

  // Reports the wanted entries below `entry`, or all that are left; says whether it is wanted.
  bool MatchWanted(const List& list, const IndexEntry* entry) {
    for (; HasWanted(list); has_wanted_ = wanted_.Next(&next_wanted_)) {
      if (entry != nullptr && !(next_wanted_.entry < *entry)) break;
      ReportEntry(Finding::Kind::kMissingEntry, *list.descriptor, next_wanted_.entry,
                  "the inverted list lacks it");
    }
    if (!HasWanted(list) || !(next_wanted_.entry == *entry)) return false;
    has_wanted_ = wanted_.Next(&next_wanted_);
    return true;
  }

  void CheckList(const List& list) {
    const fdt::Descriptor& descriptor = *list.descriptor;
    const storage::InvertedList& stored = file_.ListOf(descriptor);
    uint64_t count = 0;
    IndexEntry previous;
    storage::InvertedList::Cursor cursor;
    for (cursor.SeekFirst(stored); cursor.valid(); cursor.Next()) {
      const IndexEntry entry = cursor.entry();
      if ((count != 0 && !(previous < entry)) || !stored.Contains(entry)) {
        ReportEntry(Finding::Kind::kDamage, descriptor, entry, "it is out of order");
      }
      if (count != 0 && descriptor.unique && previous.SameValue(entry) &&
          previous.isn != entry.isn &&
          UniqueWithin(descriptor, previous.occurrence) ==
              UniqueWithin(descriptor, entry.occurrence)) {
        ReportEntry(Finding::Kind::kDamage, descriptor, entry, "it is not unique");
      }
      if (list.compared && !MatchWanted(list, &entry)) {
        ReportEntry(Finding::Kind::kSurplusEntry, descriptor, entry, "no such record has it");
      }
      previous = entry;
      ++count;
    }
    if (list.compared) MatchWanted(list, nullptr);
    if (count == stored.state().entry_count) return;
    Report({.descriptor = descriptor.name}, "descriptor ", descriptor.name, " has ", count,
           " entries, and the file control block says ", stored.state().entry_count);
  }

  Administration& admin_;
  const LoadedFile& file_;
  FileAccess access_;
  const std::function<void(const Finding&)>& report_;
  std::vector<List> lists_;
  storage::IndexSorter wanted_;
  storage::IndexSorter::Item next_wanted_;
  bool has_wanted_ = false;
  uint64_t record_count_ = 0;
  uint64_t referenced_bytes_ = 0;
  fdt::Record record_;
  fdt::KeyList keys_;
  std::string bytes_;
};

}  // namespace

void VerifyFile(Administration& admin, const LoadedFile& file, std::string_view cipher_code,
                std::span<const fdt::FieldName> descriptors,
                const std::function<void(const Finding&)>& report) {
  const std::optional<Cipher> cipher = UnlockFile(file, cipher_code).value_or(std::nullopt);
  Verifier(admin, file, cipher ? &*cipher : nullptr, report).Run(descriptors);
}

}  // namespace adamini::nucleus
