#include "nucleus/utility/record_scan.h"

#include <algorithm>

#include "nucleus/search/search_buffer.h"
#include "nucleus/search/searcher.h"

namespace adamini::nucleus {
namespace {

absl::StatusOr<std::vector<Isn>> Select(Administration& admin, FileAccess& file,
                                        const RecordScan::Options& options) {
  const auto user = std::make_unique<User>();
  std::string explanation;
  Call call{.code = {'S', '1'},
            .search = options.search_buffer,
            .value = options.value_buffer,
            .explanation = &explanation};
  Counters counters;
  Context ctx{admin.shared(), *user, call, counters};
  std::vector<Isn> isns;
  Response response = BindSearch(ctx, file.file());
  if (response.ok()) response = Searcher(ctx, file).Run(user->work.search.root(), &isns);
  if (response.ok()) return isns;
  return absl::InvalidArgumentError(Words("the selection fails at offset ", response.offset, ": ",
                                          StatusOf(response), explanation.empty() ? "" : ": ",
                                          explanation));
}

}  // namespace

absl::StatusOr<std::unique_ptr<RecordScan>> RecordScan::Open(Administration& admin,
                                                             FileNumber number,
                                                             const Options& options) {
  RETURN_IF_FAILED(admin.File(number).status());
  const LoadedFile& file = *admin.files().Find(number);
  const absl::StatusOr<std::optional<Cipher>> cipher = UnlockFile(file, options.cipher_code);
  RETURN_IF_FAILED(cipher.status());
  std::unique_ptr<RecordScan> scan(new RecordScan(file, *cipher, options));
  if (options.order == Order::kDescriptor) {
    scan->list_ = file.stored->FindList(options.descriptor.code());
    if (scan->list_ == nullptr) {
      return absl::InvalidArgumentError(
          Words(Quoted(options.descriptor.text()), " is no descriptor of file ", number));
    }
  }
  if (!options.search_buffer.empty()) {
    absl::StatusOr<std::vector<Isn>> selected = Select(admin, scan->access_, options);
    RETURN_IF_FAILED(selected.status());
    scan->selected_ = *std::move(selected);
  }
  return scan;
}

RecordScan::RecordScan(const LoadedFile& file, std::optional<Cipher> cipher, Options options)
    : options_(std::move(options)), cipher_(cipher), access_(file, cipher_ ? &*cipher_ : nullptr) {}

Isn RecordScan::NextIsn() {
  const storage::File& stored = access_.stored();
  if (options_.order == Order::kPhysical) return stored.data().Next(position_).isn;
  if (options_.order == Order::kIsn) {
    const Isn from = std::max(last_isn_ + 1, options_.start_isn);
    Isn next = 0;
    if (!selected_) {
      next = stored.address_converter().AtOrAbove(from);
    } else if (auto found = std::lower_bound(selected_->begin(), selected_->end(), from);
               found != selected_->end()) {
      next = *found;
    }
    last_isn_ = std::max(last_isn_, next);
    return next;
  }
  if (last_isn_ == 0) {
    entry_.SeekFirst(*list_);
  } else if (!entry_.current(*list_)) {
    entry_.Seek(*list_, {last_value_, last_occurrence_, last_isn_ + 1});
  }
  if (!entry_.valid()) return 0;
  const storage::IndexEntry entry = entry_.entry();
  entry.CopyValue(&last_value_);
  last_occurrence_ = entry.occurrence;
  entry_.Next();
  return last_isn_ = entry.isn;
}

bool RecordScan::Next() {
  while (const Isn isn = NextIsn()) {
    if (isn < options_.start_isn) continue;
    if (selected_ && !std::binary_search(selected_->begin(), selected_->end(), isn)) continue;
    if (Read(isn)) return true;
    storage::ThrowDamaged(Words("file ", access_.number()), Words("ISN ", isn, " has no record"));
  }
  return false;
}

bool RecordScan::Read(Isn isn) {
  const storage::StoredRecord stored = access_.stored().data().Find(isn);
  if (!stored) return false;
  isn_ = isn;
  access_.DecodeOrThrow(stored, options_.long_values, &bytes_, &record_);
  return true;
}

}  // namespace adamini::nucleus
