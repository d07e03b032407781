// Builds a new version of a file beside the old one, and swaps it in whole or not at all.
#pragma once

#include <memory>
#include <string>

#include "nucleus/utility/administration.h"
#include "nucleus/utility/list_builder.h"

namespace adamini::nucleus {

// Its memory does not grow with the file, unless the database is private and sealed. Inverted
// lists are built from sorted entries. Destroying it before Commit() leaves no trace.
class FileLoader {
 public:
  struct Options {
    std::string cipher_code;           // of the existing file, or to cipher a new one with
    std::string description = "load";  // of the checkpoint
    std::string origin_name = "line";  // what Add()'s `origin` counts, for messages
    bool replace = false;              // Define(): the number may be in use
    bool check_constraints = true;     // false: the caller runs CheckConstraints() later
  };

  // An empty file.
  static absl::StatusOr<std::unique_ptr<FileLoader>> Define(Administration& admin,
                                                            FileNumber number,
                                                            fdt::FileDefinition definition,
                                                            Options options);
  // An existing file, with its records. It costs a copy of the file's blocks.
  static absl::StatusOr<std::unique_ptr<FileLoader>> Extend(Administration& admin,
                                                            FileNumber number, Options options);
  ~FileLoader();

  // Records for Add() are made over this.
  const fdt::Fdt& fdt() const { return file_.schema->fdt(); }
  uint32_t record_count() const { return stored_.record_count(); }

  // Appends a record in physical order, and returns its ISN: `isn`, or the next one for 0. It is
  // normalised, and its long values are moved out. System fields keep the values given. After a
  // failure the loader can go on without that record.
  absl::StatusOr<Isn> Add(fdt::Record& record, Isn isn = 0, uint32_t origin = 0);
  // Only before the first Add(). NotFound if there is no such record.
  absl::Status Delete(Isn isn);
  // So that the ISNs of deleted records are not given out again after a reorder.
  void RaiseTopIsn(Isn isn) { stored_.RaiseTopIsn(isn); }

  // Fails on a duplicate unique value or a broken constraint: "line 7, field AA: ...".
  absl::Status Commit();
  // The same for several files, all or none. Finish() first, to free each one's sort memory.
  absl::Status Finish();
  static absl::Status CommitTogether(std::span<const std::unique_ptr<FileLoader>> loaders);

 private:
  FileLoader(Administration& admin, FileNumber number, storage::File stored,
             std::shared_ptr<const Schema> schema, std::optional<Cipher> cipher, Options options);
  static absl::Status Install(std::span<FileLoader* const> loaders);
  absl::Status CheckIsn(Isn isn) const;
  absl::Status Prepare(fdt::Record& record, Isn isn);
  Response Encode(const fdt::Record& record, Isn isn);
  std::vector<fdt::ObjectReference> FormerObjects(Isn isn) const;

  Administration& admin_;
  Options options_;
  storage::File stored_;
  LoadedFile file_;
  std::optional<Cipher> cipher_;
  FileAccess access_;
  const LoadedFile* replaced_ = nullptr;  // if there is one, and its records can be read
  std::optional<Cipher> replaced_cipher_;
  std::optional<ListBuilder> lists_;  // until Finish()
  std::vector<int> required_fields_;  // NN
  fdt::KeyList keys_;
  std::string bytes_;
  bool committed_ = false;
};

// Gives a file another definition and keeps its records: for a new name or other options, fields
// added at the end, and descriptors added or released. Only the lists that differ are built.
absl::Status Redefine(Administration& admin, FileNumber number, fdt::FileDefinition definition,
                      const FileLoader::Options& options);

}  // namespace adamini::nucleus
