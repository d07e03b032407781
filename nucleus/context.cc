#include "nucleus/context.h"

namespace adamini::nucleus {
namespace {

bool Changes(Intent intent) { return intent >= Intent::kHold; }

Response CheckClaim(const Context& ctx, FileNumber file, Intent intent) {
  const UserQueue::Claim* claim = ctx.shared.users.FindClaim(file);
  if (claim == nullptr || claim->user == &ctx.user) return {};
  if (claim->use == FileUse::kExclusiveFile) {
    return ctx.Fail({Rsp::kInvalidFile, 12}, claim->user->Name(), " has opened it with EXF");
  }
  if (!Changes(intent)) return {};
  return ctx.Fail({Rsp::kInvalidFile, 10}, claim->user->Name(), " has opened it with EXU");
}

// Unless it is restricted, the list grows with the files that are used.
Response UseFileList(Context& ctx, FileNumber file, Intent intent) {
  User& user = ctx.user;
  const FileUse use = Changes(intent) ? FileUse::kUpdate : FileUse::kAccess;
  ListedFile* listed = nullptr;
  for (ListedFile& candidate : user.files) {
    if (candidate.file == file) listed = &candidate;
  }
  if (listed != nullptr && listed->use >= use) return {};
  if (user.restricted && intent != Intent::kConstraint) {
    return ctx.Fail({Rsp::kInvalidFile, 8}, "the OP, with option R, did not list it for this use");
  }
  if (user.type == UserType::kExclusive && use == FileUse::kUpdate) {
    return ctx.Fail({Rsp::kAccessOnly}, "a user without ET logic updates only its exclusive files");
  }
  if (listed == nullptr) listed = &user.files.emplace_back();
  *listed = {file, use};
  return {};
}

[[gnu::noinline]] Response CheckPassword(Context& ctx, const LoadedFile& file, Intent intent) {
  const fdt::FileOptions& options = file.schema->options();
  const bool reads = intent != Intent::kUpdate;
  const int level = reads ? options.access_level : options.update_level;
  if (level == 0 || intent == Intent::kConstraint) return {};
  const Permissions* permissions =
      IsBlank(ctx.call.password)
          ? nullptr
          : ctx.user.keyring.PermissionsOf(ctx.shared.passwords, ctx.call.password);
  if (permissions == nullptr) {
    return ctx.Fail({Rsp::kUnknownPassword}, "the file is protected, and Additions 3 holds ",
                    IsBlank(ctx.call.password) ? "no password" : "an unknown one");
  }
  const auto found = permissions->find(file.number);
  if (found == permissions->end()) {
    return ctx.Fail({Rsp::kPasswordTooWeak}, "the password has no permission for this file");
  }
  const int granted = reads ? found->second.access_level : found->second.update_level;
  if (granted >= level) return {};
  return ctx.Fail({Rsp::kPasswordTooWeak}, "the file's ", reads ? "access" : "update", " level is ",
                  level, " and the password's is ", granted);
}

}  // namespace

[[gnu::cold, gnu::noinline]] Response Context::Warn(Warning kind, Rsp strict_failure,
                                                    std::string_view text) const {
  shared.warnings.Add(kind, text);
  if (!shared.parameters.strict) return {};
  if (call.supervisor != nullptr) call.supervisor->NoteStrictFailure(text);
  return Fail({strict_failure}, "STRICT: ", text);
}

fdt::KeyContext KeyContextFor(const SharedState& shared, FileAccess& file, Isn isn) {
  return {.file = static_cast<uint16_t>(file.number()),
          .isn = isn,
          .hyper_exits = shared.hyper_exits.get(),
          .large_objects = &file,
          .unindexed_nulls = shared.dialect.search_finds_suppressed_null};
}

Response OpenFile(Context& ctx, uint32_t number, Intent intent, FileAccess* access) {
  const LoadedFile* file = ctx.shared.files.Find(number);
  if (file == nullptr) {
    if (number == 0 || number > kHighestFileNumber) {
      return ctx.Fail({Rsp::kInvalidFile, 4}, "file numbers go from 1 to ", kHighestFileNumber);
    }
    return ctx.Fail({Rsp::kInvalidFile, 5}, "file ", number, " is not loaded");
  }
  if (intent >= Intent::kShare && ctx.user.type == UserType::kAccessOnly) {
    return ctx.Fail({Rsp::kAccessOnly}, "the session was opened with ACC alone");
  }
  RETURN_IF_FAILED(CheckClaim(ctx, file->number, intent));
  RETURN_IF_FAILED(UseFileList(ctx, file->number, intent));
  const Schema& schema = *file->schema;
  if ((schema.options().access_level | schema.options().update_level) != 0) {
    RETURN_IF_FAILED(CheckPassword(ctx, *file, intent));
  }
  const Cipher* cipher = nullptr;
  if (schema.lock && !IsBlank(ctx.call.additions4)) {
    cipher = ctx.user.keyring.Unlock(*schema.lock, ctx.call.additions4);
  }
  *access = FileAccess(*file, cipher);
  if (!schema.lock || intent == Intent::kIndex || intent == Intent::kHold) return {};
  return RequireCipher(ctx, *access, intent >= Intent::kUpdate);
}

Response RequireCipher(const Context& ctx, const FileAccess& file, bool updating) {
  if (Decipherable(file)) return {};
  return ctx.Fail({Rsp::kSecurity, static_cast<uint16_t>(updating ? 14 : 0)}, "file ",
                  file.number(), " is ciphered, and Additions 4 does not hold its code");
}

}  // namespace adamini::nucleus
