#include "nucleus/utility/file_loader.h"

#include <algorithm>

#include "nucleus/update/key_checks.h"
#include "nucleus/utility/verify.h"

namespace adamini::nucleus {
namespace {

// Gives a record's large objects the IDs that they had in the file being replaced. A recovery
// runs a reorder again on records in another physical order, and the log after it names those IDs.
class FormerIds final : public fdt::LargeObjects {
 public:
  FormerIds(fdt::LargeObjects& objects, std::vector<fdt::ObjectReference> former)
      : objects_(objects), former_(std::move(former)) {}

  Response Create(uint64_t* id) override {
    if (created_.size() < former_.size()) {
      *id = former_[created_.size()].id;
    } else {
      RETURN_IF_FAILED(objects_.Create(id));
    }
    created_.push_back(*id);
    return {};
  }
  Response Read(uint64_t id, uint32_t offset, std::span<char> out) override {
    return objects_.Read(id, offset, out);
  }
  Response Write(uint64_t id, uint32_t offset, std::string_view bytes) override {
    return objects_.Write(id, offset, bytes);
  }
  Response Truncate(uint64_t id, uint32_t length) override { return objects_.Truncate(id, length); }

  const std::vector<uint64_t>& created() const { return created_; }

 private:
  fdt::LargeObjects& objects_;
  std::vector<fdt::ObjectReference> former_;
  std::vector<uint64_t> created_;
};

// Differs between databases and files, but not when a recovery runs the load again: the log after
// it holds records that were enciphered with the key of the first time.
Salt SaltOf(const storage::Store& store, FileNumber number) {
  Salt salt{};
  storage::Put(salt.data(), store.general().created);
  storage::Put(salt.data() + sizeof store.general().created, number);
  return salt;
}

}  // namespace

absl::StatusOr<std::unique_ptr<FileLoader>> FileLoader::Define(Administration& admin,
                                                               FileNumber number,
                                                               fdt::FileDefinition definition,
                                                               Options options) {
  RETURN_IF_FAILED(CheckFileNumber(number));
  if (admin.files().Find(number) != nullptr && !options.replace) {
    return absl::AlreadyExistsError(Words("file ", number, " is loaded already"));
  }
  RETURN_IF_FAILED(admin.CheckUnused(number));
  if (options.cipher_code.size() > sizeof(Additions)) {
    return absl::InvalidArgumentError("a cipher code has 1 to 8 characters");
  }
  std::optional<Cipher::Lock> lock;
  std::optional<Cipher> cipher;
  if (!options.cipher_code.empty()) {
    lock = Cipher::NewLock(options.cipher_code, SaltOf(admin.store(), number));
    cipher = Cipher::Unlock(*lock, options.cipher_code);
  }
  auto schema = std::make_shared<Schema>(std::move(definition), admin.shared().clock.Now(), lock);
  storage::FileControlBlock pattern{.definition = std::make_shared<std::string>(schema->Encode())};
  pattern.data.padding = schema->options().data_padding;
  pattern.data.reuse_space = schema->options().reuse_space;
  for (const fdt::Descriptor& descriptor : schema->descriptors.indexed()) {
    pattern.lists.push_back({descriptor.name.code()});
  }
  storage::File stored = admin.store().NewFile(pattern);
  if (const LoadedFile* replaced = admin.files().Find(number)) {
    // Writing nothing reserves the IDs up to this one for FormerIds.
    stored.large_objects().Write(replaced->stored->large_objects().state().top_id, 0, {});
  }
  return std::unique_ptr<FileLoader>(new FileLoader(admin, number, std::move(stored),
                                                    std::move(schema), cipher, std::move(options)));
}

absl::StatusOr<std::unique_ptr<FileLoader>> FileLoader::Extend(Administration& admin,
                                                               FileNumber number, Options options) {
  RETURN_IF_FAILED(admin.File(number).status());
  RETURN_IF_FAILED(admin.CheckUnused(number));
  const LoadedFile& file = *admin.files().Find(number);
  const absl::StatusOr<std::optional<Cipher>> cipher = UnlockFile(file, options.cipher_code);
  RETURN_IF_FAILED(cipher.status());
  return std::unique_ptr<FileLoader>(new FileLoader(admin, number,
                                                    admin.store().CopyFile(*file.stored),
                                                    file.schema, *cipher, std::move(options)));
}

FileLoader::FileLoader(Administration& admin, FileNumber number, storage::File stored,
                       std::shared_ptr<const Schema> schema, std::optional<Cipher> cipher,
                       Options options)
    : admin_(admin),
      options_(std::move(options)),
      stored_(std::move(stored)),
      file_{number, &stored_, std::move(schema)},
      cipher_(cipher),
      access_(file_, cipher_ ? &*cipher_ : nullptr),
      lists_(std::in_place) {
  if (const LoadedFile* replaced = options_.replace ? admin.files().Find(number) : nullptr) {
    if (const auto unlocked = UnlockFile(*replaced, options_.cipher_code); unlocked.ok()) {
      replaced_ = replaced;
      replaced_cipher_ = *unlocked;
    }
  }
  // Loaded records go to the end, so that the physical order is that of the input.
  stored_.data().SetPlacement(stored_.data().state().padding, false);
  for (size_t i = 0; i < fdt().fields.size(); ++i) {
    if (fdt().fields[i].options.not_null) required_fields_.push_back(static_cast<int>(i));
  }
}

FileLoader::~FileLoader() {
  if (!committed_) admin_.store().DiscardFile(stored_);
}

absl::Status FileLoader::CheckIsn(Isn isn) const {
  const Isn lowest = std::max<Isn>(file_.schema->options().min_isn, 1);
  if (isn < lowest || isn > fdt::kHighestIsn) {
    return absl::OutOfRangeError(
        Words("ISN ", isn, ": the file's ISNs go from ", lowest, " to ", fdt::kHighestIsn));
  }
  if (isn > stored_.top_isn() || !stored_.data().Find(isn)) return absl::OkStatus();
  return absl::AlreadyExistsError(Words("ISN ", isn, " is in use already"));
}

std::vector<fdt::ObjectReference> FileLoader::FormerObjects(Isn isn) const {
  std::vector<fdt::ObjectReference> objects;
  if (replaced_ == nullptr) return objects;
  const FileAccess access(*replaced_, replaced_cipher_ ? &*replaced_cipher_ : nullptr);
  const storage::StoredRecord stored = replaced_->stored->data().Find(isn);
  std::string bytes;
  fdt::Record record;
  if (stored && access.Decode(stored.bytes, &bytes, &record).ok()) {
    fdt::ListReferences(record, &objects);
  }
  return objects;
}

Response FileLoader::Encode(const fdt::Record& record, Isn isn) {
  RETURN_IF_FAILED(FileAccess(file_, nullptr).Encode(record, &bytes_));
  if (cipher_) cipher_->EncipherRepeatably(std::string(bytes_), isn, &bytes_);
  return {};
}

// Leaves the keys in `keys_` and the record in `bytes_`.
absl::Status FileLoader::Prepare(fdt::Record& record, Isn isn) {
  for (const int field : required_fields_) {
    if (!record.Get(field).is_sql_null()) continue;
    return absl::InvalidArgumentError(
        Words("field ", fdt().fields[field].name, ": it has option NN, so it needs a value"));
  }
  record.Normalize();
  RETURN_IF_FAILED(StatusOf(fdt::AllKeys(file_.schema->descriptors, record,
                                         KeyContextFor(admin_.shared(), access_, isn), &keys_)));
  if (!file_.schema->has_long_values) return StatusOf(Encode(record, isn));

  FormerIds objects(access_, FormerObjects(isn));
  Response response = fdt::MoveLongValuesOut(&record, objects);
  if (response.ok()) response = Encode(record, isn);
  for (const uint64_t id : objects.created()) {
    if (!response.ok()) stored_.large_objects().Truncate(id, 0);
  }
  return StatusOf(response);
}

absl::StatusOr<Isn> FileLoader::Add(fdt::Record& record, Isn isn, uint32_t origin) {
  if (isn == 0) isn = std::max(stored_.top_isn() + 1, file_.schema->options().min_isn);
  RETURN_IF_FAILED(CheckIsn(isn));
  RETURN_IF_FAILED(Prepare(record, isn));
  stored_.AddRecord(isn, bytes_);
  lists_->Add(keys_, isn, origin);
  FlushLoad(admin_);
  return isn;
}

absl::Status FileLoader::Delete(Isn isn) {
  const storage::StoredRecord stored = stored_.data().Find(isn);
  if (!stored) return absl::NotFoundError(Words("there is no record with ISN ", isn));
  fdt::Record record;
  RETURN_IF_FAILED(StatusOf(access_.Decode(stored.bytes, &bytes_, &record)));
  RETURN_IF_FAILED(StatusOf(fdt::AllKeys(file_.schema->descriptors, record,
                                         KeyContextFor(admin_.shared(), access_, isn), &keys_)));
  storage::ChangeList change;
  change.Add({storage::Change::Kind::kDelete, file_.number, isn, 0, 0, stored.bytes});
  LogKeys(*file_.schema, keys_, false, change);
  stored_.Redo(change.Last());
  RETURN_IF_FAILED(StatusOf(access_.DropLargeObjects(record)));
  FlushLoad(admin_);
  return absl::OkStatus();
}

absl::Status FileLoader::Finish() {
  if (!lists_) return absl::OkStatus();
  RETURN_IF_FAILED(lists_->Build(admin_, file_, options_.origin_name));
  lists_.reset();
  stored_.data().SetPlacement(stored_.data().state().padding, file_.schema->options().reuse_space);
  return absl::OkStatus();
}

absl::Status FileLoader::Commit() {
  FileLoader* const self = this;
  return Install({&self, 1});
}

absl::Status FileLoader::CommitTogether(std::span<const std::unique_ptr<FileLoader>> loaders) {
  std::vector<FileLoader*> all;
  for (const std::unique_ptr<FileLoader>& loader : loaders) all.push_back(loader.get());
  return all.empty() ? absl::OkStatus() : Install(all);
}

absl::Status FileLoader::Install(std::span<FileLoader* const> loaders) {
  Administration& admin = loaders[0]->admin_;
  std::vector<const LoadedFile*> files;
  for (FileLoader* loader : loaders) {
    RETURN_IF_FAILED(loader->Finish());
    files.push_back(&loader->file_);
  }
  for (const FileLoader* loader : loaders) {
    if (!loader->options_.check_constraints) continue;
    RETURN_IF_FAILED(CheckConstraints(admin.files(), loader->file_, files));
  }
  for (FileLoader* loader : loaders) {
    admin.store().InstallFile(loader->file_.number, loader->stored_);
    loader->committed_ = true;
  }
  admin.Publish(loaders.size() == 1 ? files[0]->number : FileNumber{},
                loaders[0]->options_.description);
  return absl::OkStatus();
}

}  // namespace adamini::nucleus
