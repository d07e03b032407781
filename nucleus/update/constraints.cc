// The referential constraints of a RecordWriter.
//
// No backout may break a constraint. So a record that gains a foreign key holds its parent shared,
// and one that loses it reserves the value, which keeps the parent from going.
#include <algorithm>

#include "fdt/descriptor/key.h"
#include "nucleus/update/key_checks.h"
#include "nucleus/update/record_writer.h"

namespace adamini::nucleus {
namespace {

Response Violation(const fdt::Constraint& constraint) {
  return {Rsp::kConstraintViolated, 0, constraint.name};
}

}  // namespace

Response RecordWriter::HoldParents(const LoadedFile& file) {
  for (const fdt::Constraint& constraint : file.schema->fdt().constraints) {
    const fdt::Descriptor& foreign = *file.schema->descriptors.Find(constraint.foreign_key);
    for (const fdt::KeyEntry& key : ctx_.user.work.added.entries) {
      if (key.descriptor != foreign.number || RefersToNothing(*file.schema, foreign, key.key)) {
        continue;
      }
      RETURN_IF_FAILED(HoldParent(file, constraint, key.key));
    }
  }
  return {};
}

Response RecordWriter::HoldParent(const LoadedFile& file, const fdt::Constraint& constraint,
                                  std::string_view key) {
  const LoadedFile* primary = ctx_.shared.files.Find(constraint.primary_file);
  if (primary == nullptr) {
    return ctx_.Fail({Rsp::kConstraintDefinition, 0, constraint.name}, "constraint ",
                     constraint.name, " refers to file ", constraint.primary_file,
                     ", which is not loaded");
  }
  const fdt::Descriptor& descriptor = *primary->schema->descriptors.Find(constraint.primary_key);
  const auto& added = ctx_.user.work.added.entries;
  const fdt::KeyEntry own_key{key, descriptor.number, 0};
  if (primary == &file && std::find(added.begin(), added.end(), own_key) != added.end()) return {};

  HoldRequest request = HoldRequest::Exclusive(ctx_.call);
  request.kind = HoldKind::kTransaction;
  for (bool waited = true; waited;) {
    const Isn parent = FindIsnWithKey(primary->ListOf(descriptor), key);
    if (parent != 0) {
      RETURN_IF_FAILED(Hold({primary->number, parent}, request, &waited));
    } else if (ctx_.user.subtransactions) {
      ctx_.user.transaction.deferred.push_back(
          {{file.number, constraint.foreign_key, 0, std::string(key)}, constraint.name});
      break;
    } else {
      return ctx_.Fail(Violation(constraint), "constraint ", constraint.name, ": file ",
                       primary->number, " has no record whose ", descriptor.name, " is ",
                       DescribeKey(descriptor, key));
    }
  }
  return {};
}

void RecordWriter::NoteConsequences(const LoadedFile& file, bool deleted) {
  const WorkArea& work = ctx_.user.work;
  for (const fdt::IncomingConstraint& incoming : file.incoming) {
    const fdt::Constraint& constraint = incoming.constraint;
    const fdt::Descriptor& primary = *file.schema->descriptors.Find(constraint.primary_key);
    std::optional<std::string> new_value;
    for (const fdt::KeyEntry& key : work.added.entries) {
      std::string buffer;
      if (key.descriptor == primary.number) new_value = fdt::ValueOfKey(primary, key.key, &buffer);
    }
    for (const fdt::KeyEntry& key : work.removed.entries) {
      if (key.descriptor != primary.number) continue;
      consequences_.push_back({incoming, deleted ? constraint.on_delete : constraint.on_update,
                               std::string(key.key), new_value});
    }
  }
}

Response RecordWriter::CarryOut(const Consequence& consequence) {
  const fdt::Constraint& constraint = consequence.incoming.constraint;
  const LoadedFile& children = *ctx_.shared.files.Find(consequence.incoming.foreign_file);
  const fdt::Descriptor& foreign = *children.schema->descriptors.Find(constraint.foreign_key);
  if (RefersToNothing(*children.schema, foreign, consequence.key)) return {};
  while (const Isn child = FindIsnWithKey(children.ListOf(foreign), consequence.key)) {
    if (consequence.action == fdt::ConstraintAction::kRefuse) {
      if (!ctx_.user.subtransactions) {
        return ctx_.Fail(Violation(constraint), "constraint ", constraint.name, ": ISN ", child,
                         " of file ", children.number, " refers to ",
                         DescribeKey(foreign, consequence.key));
      }
      ctx_.user.transaction.deferred.push_back(
          {{children.number, foreign.name, 0, consequence.key}, constraint.name});
      break;
    }
    FileAccess file;
    RETURN_IF_FAILED(OpenFile(ctx_, Number(children.number), Intent::kConstraint, &file));
    bool waited = false;
    RETURN_IF_FAILED(Hold({children.number, child}, HoldRequest::Exclusive(ctx_.call), &waited));
    if (!waited) RETURN_IF_FAILED(ChangeChild(file, child, consequence));
  }
  if (const User* other =
          ReservedByOther(ctx_, {children.number, constraint.name, 0, consequence.key})) {
    return ctx_.Fail(Violation(constraint), "constraint ", constraint.name, ": a backout by ",
                     other->Name(), " would bring back a record that refers to ",
                     DescribeKey(foreign, consequence.key));
  }
  return {};
}

Response RecordWriter::ChangeChild(FileAccess& file, Isn isn, const Consequence& consequence) {
  const bool cascades = consequence.action == fdt::ConstraintAction::kCascade;
  if (cascades && !consequence.new_value) return Delete(file, isn);
  const fdt::Constraint& constraint = consequence.incoming.constraint;
  const fdt::Descriptor& foreign = *file.schema().descriptors.Find(constraint.foreign_key);
  if (foreign.field == fdt::kNoField) {
    return ctx_.Fail(Violation(constraint), "constraint ", constraint.name,
                     " cannot change the derived descriptor ", foreign.name);
  }
  if (cascades && consequence.new_value->size() > foreign.type.max_length) {
    return ctx_.Fail({Rsp::kConversion, 0, foreign.name}, "constraint ", constraint.name,
                     ": the new key does not fit ", foreign.name, " of file ", file.number());
  }
  RETURN_IF_FAILED(BeginUpdate(file, isn));
  const bool nullable = file.schema().fdt().fields[foreign.field].options.nullable;
  const fdt::Value replacement = cascades   ? fdt::Value(*consequence.new_value)
                                 : nullable ? fdt::Value::SqlNull()
                                            : fdt::Value();
  std::string buffer;
  for (uint32_t occurrence = 1; occurrence <= record().Occurrences(foreign.field); ++occurrence) {
    for (uint32_t i = 1; i <= record().Count(foreign.field, occurrence); ++i) {
      const std::string_view value = record().Get(foreign.field, occurrence, i).bytes();
      if (fdt::KeyOf(foreign, value, &buffer) != consequence.key) continue;
      record().Put(foreign.field, occurrence, i, replacement);
    }
  }
  record().Normalize();
  RETURN_IF_FAILED(Store(file));
  // A value that could not be replaced would be found again for ever.
  if (!ctx_.user.work.removed.entries.empty()) return {};
  return ctx_.Fail(Violation(constraint), "constraint ", constraint.name, " cannot change ISN ",
                   isn, " of file ", file.number());
}

}  // namespace adamini::nucleus
