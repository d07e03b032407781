#include "nucleus/update/record_writer.h"

#include "fdt/record/compression.h"
#include "fdt/value/date_time.h"
#include "nucleus/update/backout.h"
#include "nucleus/update/commit.h"
#include "nucleus/update/key_checks.h"

namespace adamini::nucleus {
namespace {

using storage::Change;

std::string_view SystemText(const User& user, fdt::SystemField kind) {
  switch (kind) {
    case fdt::SystemField::kSessionId:
      return storage::BytesOf(user.session);
    case fdt::SystemField::kOpUser:
      return storage::BytesOf(user.etid);
    case fdt::SystemField::kSessionUser: {
      const std::string_view login(&user.session[8], 8);
      return login.substr(0, login.find('\0'));
    }
    default:
      return JobName();
  }
}

// A mainframe's index takes shorter values than the one that the keys were made for. It knows
// neither TR nor ICU's collation keys, so those are left alone.
Response CheckKeyLengths(const Context& ctx, const fdt::Descriptors& descriptors) {
  const size_t longest = ctx.dialect().max_descriptor_value;
  if (longest == 0) return {};
  for (const fdt::KeyEntry& key : ctx.user.work.added.entries) {
    const fdt::Descriptor& descriptor = descriptors.indexed()[key.descriptor];
    if (key.key.size() <= longest || descriptor.truncates ||
        descriptor.kind == fdt::Descriptor::Kind::kCollation) {
      continue;
    }
    return ctx.Fail({.code = Rsp::kDescriptorValueTooLong, .field = descriptor.name},
                    "the value has ", key.key.size(), " bytes, and a mainframe's index takes ",
                    longest);
  }
  return {};
}

}  // namespace

Response RecordWriter::Hold(RecordId record, HoldRequest request, bool* waited) {
  HoldReceipt& receipt = receipts_.emplace_back();
  const Response response = AcquireHold(ctx_, record, request, &receipt);
  if (waited != nullptr) *waited = receipt.waited;
  return response;
}

Response RecordWriter::HoldForChange(RecordId record) {
  return Hold(record, HoldRequest::Exclusive(ctx_.call), nullptr);
}

void RecordWriter::BeginAdd(FileAccess& file, Isn isn) {
  isn_ = isn;
  adding_ = true;
  file.LogWritesTo(&ctx_.user.transaction.changes, isn);
  record().Reset(file.schema().fdt());
}

Response RecordWriter::ReadBefore(FileAccess& file, Isn isn) {
  WorkArea& work = ctx_.user.work;
  const storage::StoredRecord stored = file.stored().data().Find(isn);
  if (!stored) return ctx_.Fail({Rsp::kInvalidIsn}, "there is no record with ISN ", isn);
  isn_ = isn;
  adding_ = false;
  file.LogWritesTo(&ctx_.user.transaction.changes, isn);
  return file.Decode(stored.bytes, &work.before_bytes, &work.before);
}

Response RecordWriter::BeginUpdate(FileAccess& file, Isn isn) {
  WorkArea& work = ctx_.user.work;
  RETURN_IF_FAILED(ReadBefore(file, isn));
  if (file.schema().descriptors.reads_large_objects()) {
    RETURN_IF_FAILED(fdt::AllKeys(file.schema().descriptors, work.before,
                                  KeyContextFor(ctx_.shared, file, isn), &work.removed));
  }
  work.after.Reset(work.before);
  return {};
}

Response RecordWriter::Empty(FileAccess& file) {
  const fdt::Record& before = ctx_.user.work.before;
  record().Reset(file.schema().fdt());
  for (const int field : file.schema().system_fields) {
    for (uint32_t i = 1; i <= before.Count(field); ++i) {
      record().Put(field, 1, i, before.Get(field, 1, i));
    }
  }
  return file.DropLargeObjects(before);
}

Response RecordWriter::SetSystemFields(const Schema& schema) {
  if (schema.system_fields.empty()) return {};
  const Microseconds now = ctx_.shared.clock.Now();
  std::string& value = ctx_.user.work.value;
  for (const int index : schema.system_fields) {
    const fdt::Field& field = schema.fdt().fields[index];
    if (field.options.on_create && !adding_) continue;
    if (field.system == fdt::SystemField::kTime) {
      Response response = fdt::DateTimeValue(fdt::TypeOf(field), now, &value);
      response.field = field.name;
      RETURN_IF_FAILED(response);
    } else {
      const size_t limit = field.options.fixed ? field.length : std::string::npos;
      value = fdt::Shorten(field.format, SystemText(ctx_.user, field.system).substr(0, limit));
    }
    if (field.options.multiple) {
      record().Prepend(index, value, schema.options().system_values);
    } else {
      record().Set(index, value);
    }
  }
  record().Normalize();
  return {};
}

Response RecordWriter::Store(FileAccess& file) {
  WorkArea& work = ctx_.user.work;
  const fdt::Descriptors& descriptors = file.schema().descriptors;
  RETURN_IF_FAILED(SetSystemFields(file.schema()));
  if (Response response = file.Encode(work.after, &work.after_bytes); !response.ok()) {
    response.offset = work.after_bytes.size();  // Linux returns the length in Additions 2
    return ctx_.Fail(response, "the compressed record has ", work.after_bytes.size(),
                     " bytes, and the file takes ", file.schema().max_record_length());
  }
  const fdt::KeyContext context = KeyContextFor(ctx_.shared, file, isn_);
  if (adding_ || descriptors.reads_large_objects()) {
    if (adding_) work.removed.Clear();
    RETURN_IF_FAILED(fdt::AllKeys(descriptors, work.after, context, &work.added));
    if (!adding_) fdt::DropCommonKeys(&work.removed, &work.added);
  } else {
    RETURN_IF_FAILED(fdt::ChangedKeys(descriptors, work.before, work.after, context, &work.removed,
                                      &work.added));
  }
  RETURN_IF_FAILED(CheckKeyLengths(ctx_, descriptors));
  // This may wait, so it comes before the checks whose answers must still hold in Apply().
  RETURN_IF_FAILED(HoldParents(file.file()));
  for (const fdt::KeyEntry& key : work.added.entries) {
    const fdt::Descriptor& descriptor = descriptors.indexed()[key.descriptor];
    if (descriptor.unique) RETURN_IF_FAILED(CheckUnique(ctx_, file.file(), descriptor, key, isn_));
  }
  if (work.added.truncated != 0) {
    warning_ = {Rsp::kWarning, static_cast<uint16_t>(work.added.truncated),
                work.added.truncated_name};
  }
  if (changed_.empty()) {
    ctx_.call.compressed_length = file.Plain(work.after_bytes, &work.value).size();
  }
  return Apply(file, adding_ ? Change::Kind::kAdd : Change::Kind::kUpdate);
}

Response RecordWriter::Delete(FileAccess& file, Isn isn) {
  WorkArea& work = ctx_.user.work;
  RETURN_IF_FAILED(ReadBefore(file, isn));
  RETURN_IF_FAILED(fdt::AllKeys(file.schema().descriptors, work.before,
                                KeyContextFor(ctx_.shared, file, isn), &work.removed));
  work.added.Clear();
  work.after_bytes.clear();
  RETURN_IF_FAILED(file.DropLargeObjects(work.before));
  return Apply(file, Change::Kind::kDelete);
}

Response RecordWriter::Apply(FileAccess& file, Change::Kind kind) {
  WorkArea& work = ctx_.user.work;
  storage::ChangeList& changes = ctx_.user.transaction.changes;
  const storage::StoredRecord old =
      adding_ ? storage::StoredRecord() : file.stored().data().Find(isn_);
  changes.Add({kind, file.number(), isn_, old.place, 0, old.bytes, work.after_bytes});
  LogKeys(file.schema(), work.removed, false, changes);
  LogKeys(file.schema(), work.added, true, changes);
  const storage::Place place = file.stored().Redo(changes.Last());

  const RecordId record{file.number(), isn_};
  changed_.push_back(record);
  ctx_.CountRecord(place != 0 ? place : old.place);
  if (place != 0) NoteMove(ctx_.user, record, old.place, place);
  ReserveRemovedKeys(file.file());
  NoteConsequences(file.file(), kind == Change::Kind::kDelete);
  return {};
}

void RecordWriter::ReserveRemovedKeys(const LoadedFile& file) {
  for (const fdt::KeyEntry& key : ctx_.user.work.removed.entries) {
    const fdt::Descriptor& descriptor = file.schema->descriptors.indexed()[key.descriptor];
    if (descriptor.unique) {
      Reserve(ctx_, {file.number, descriptor.name, UniqueWithin(descriptor, key.occurrence),
                     std::string(key.key)});
    }
    for (const fdt::Constraint& constraint : file.schema->fdt().constraints) {
      if (constraint.foreign_key != descriptor.name) continue;
      Reserve(ctx_, {file.number, constraint.name, 0, std::string(key.key)});
    }
  }
}

Response RecordWriter::Finish(Response response) {
  for (size_t i = 0; response.ok() && i < consequences_.size(); ++i) {
    response = CarryOut(Consequence(consequences_[i]));
  }
  User& user = ctx_.user;
  if (!response.ok()) {
    if (ctx_.shared.failed) return response;
    UndoTo(ctx_.shared, user, start_);
    for (size_t i = receipts_.size(); i-- > 0;) TakeBackHold(ctx_, receipts_[i]);
    return response;
  }
  if (user.has_et_logic()) {
    for (const RecordId record : changed_) {
      Subtransaction& updated = ctx_.shared.holds.Find(record, user)->updated;
      if (updated == 0) updated = user.transaction.current();
    }
    return warning_;
  }
  // Without ET logic each update stands by itself, and ends its hold.
  uint32_t number = 0;
  RETURN_IF_FAILED(Commit(ctx_, {.counts = false}, &number));
  for (const HoldReceipt& receipt : receipts_) TakeBackHold(ctx_, receipt);
  for (const RecordId record : changed_) {
    if (ctx_.shared.holds.Find(record, user) != nullptr) ctx_.shared.holds.Release(record, user);
  }
  return warning_;
}

}  // namespace adamini::nucleus
