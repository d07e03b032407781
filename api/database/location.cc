#include "api/database/location.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "api/adatcp/address.h"
#include "api/control/hyper_exits.h"
#include "api/control/strict_report.h"
#include "api/database/cipher_code.h"
#include "api/fixture/fixture.h"
#include "api/fixture/notes.h"
#include "nucleus/utility/file_loader.h"

namespace adamini::api {
namespace {

namespace fs = std::filesystem;
using nucleus::Nucleus;
using Mode = storage::Store::Mode;
using Opened = absl::StatusOr<std::unique_ptr<Nucleus>>;

constexpr std::string_view kMemory = "memory:";
constexpr std::string_view kScratch = "scratch:";

std::unique_ptr<Nucleus> Start(Mode mode, const std::string& directory,
                               const nucleus::Parameters& parameters) {
  auto nucleus = std::make_unique<Nucleus>(mode, directory, parameters);
  nucleus->shared().hyper_exits = RegisteredHyperExits();
  return nucleus;
}

// ICU's collation keys change with its version. Stale ones would make searches miss records.
absl::Status RenewCollations(Nucleus& nucleus) {
  nucleus::Administration admin(nucleus);
  for (const auto& [number, file] : admin.files().all()) {
    if (file.schema->collation_version == file.schema->descriptors.collation_version()) continue;
    RETURN_IF_FAILED(nucleus::Redefine(admin, number, file.schema->definition,
                                       {.cipher_code = CipherCodeOfEnvironment(),
                                        .description = "new collation keys",
                                        .check_constraints = false}));
  }
  return absl::OkStatus();
}

Opened OpenPrivate(const std::string& fixture, const nucleus::Parameters& parameters, Notes notes) {
  auto nucleus = Start(Mode::kMemory, "", parameters);
  std::vector<std::string> doubts;
  LoadObserver observer;
  if (notes == Notes::kAll) {
    observer.note = PrintNote;
  } else if (parameters.warnings) {
    observer.doubt = [&](const std::string& doubt) { doubts.push_back(doubt); };
  }
  const absl::Status status =
      fixture.empty() ? absl::OkStatus() : LoadFixture(fixture, *nucleus, observer);
  if (!doubts.empty()) PrintNoteOnce(SummariseDoubts(doubts));
  RETURN_IF_FAILED(status);
  nucleus->shared().store->Seal();
  return nucleus;
}

Opened Open(std::string_view location, Use use, const nucleus::Parameters& parameters,
            Notes notes) {
  const bool scratch = location.starts_with(kScratch);
  const std::string path(scratch ? location.substr(kScratch.size()) : location);
  if (adatcp::IsAddress(location)) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " is a served database, and this needs one on this machine"));
  }
  std::error_code error;
  if (location != kMemory && !fs::is_directory(path, error)) {
    return absl::NotFoundError(absl::StrCat(
        "'", path, "' is no directory; a location is a fixture folder, a database directory, ",
        "scratch:DIR, memory: or adatcp://host:port"));
  }
  const bool stored = location != kMemory && storage::Store::IsDatabase(path);
  if (use == Use::kDurable && (scratch || !stored)) {
    return absl::FailedPreconditionError(absl::StrCat(
        std::string(location), " would keep no change; name a database directory, which ",
        "`adamini create DIR --from FIXTURE` makes"));
  }
  if (!stored) return OpenPrivate(location == kMemory ? "" : path, parameters, notes);
  const Mode mode = scratch || use == Use::kReadOnly ? Mode::kScratch : Mode::kDurable;
  // The program may change its working directory before the next flush.
  auto nucleus = Start(mode, fs::canonical(path).string(), parameters);
  RETURN_IF_FAILED(RenewCollations(*nucleus));
  return nucleus;
}

absl::Status Build(const fs::path& building, const fs::path& target,
                   const nucleus::Parameters& parameters,
                   const std::function<absl::Status(Nucleus&)>& fill) {
  Nucleus nucleus(Mode::kCreate, building, parameters);
  RETURN_IF_FAILED(fill(nucleus));
  RETURN_IF_FAILED(nucleus.Close());
  fs::rename(building, target);
  storage::DiskFile::SyncDirectory(target.parent_path());
  return absl::OkStatus();
}

}  // namespace

std::string ParametersOfEnvironment() {
  const char* given = std::getenv("ADAMINI_PARAMS");
  std::string text = given != nullptr ? given : "";
  if (StrictReport().is_wanted()) text += text.empty() ? "STRICT=ON" : ",STRICT=ON";
  return text;
}

absl::StatusOr<nucleus::Parameters> ReadParameters(std::string_view given,
                                                   std::string_view defaults) {
  nucleus::Parameters parameters;
  RETURN_IF_FAILED(parameters.Apply(defaults));
  if (const absl::Status status = parameters.Apply(ParametersOfEnvironment()); !status.ok()) {
    return absl::InvalidArgumentError(absl::StrCat("ADAMINI_PARAMS: ", status.message()));
  }
  RETURN_IF_FAILED(parameters.Apply(given));
  return parameters;
}

Opened OpenLocation(std::string_view location, Use use, const nucleus::Parameters& parameters,
                    Notes notes) {
  try {
    return Open(location, use, parameters, notes);
  } catch (const std::exception& error) {
    return absl::UnavailableError(error.what());
  }
}

Opened OpenLocation(std::string_view location, Use use) {
  const absl::StatusOr<nucleus::Parameters> parameters = ReadParameters();
  RETURN_IF_FAILED(parameters.status());
  return OpenLocation(location, use, *parameters);
}

absl::Status CreateDatabase(const std::string& directory, const nucleus::Parameters& parameters,
                            const std::function<absl::Status(Nucleus&)>& fill) {
  fs::path building;
  std::vector<fs::path> new_parents;  // the innermost first
  absl::Status status;
  try {
    fs::path target = fs::weakly_canonical(fs::absolute(directory));
    if (!target.has_filename()) target = target.parent_path();
    if (fs::exists(target) && !(fs::is_directory(target) && fs::is_empty(target))) {
      return absl::AlreadyExistsError(
          absl::StrCat(directory, " exists already; name a new or empty directory"));
    }
    for (fs::path parent = target.parent_path(); !fs::exists(parent);
         parent = parent.parent_path()) {
      new_parents.push_back(parent);
    }
    fs::create_directories(target.parent_path());
    for (int attempt = 0; building.empty(); ++attempt) {
      const std::string name = absl::StrCat(target.string(), ".partial-", getpid(), "-", attempt);
      if (fs::create_directory(name)) building = name;
    }
    status = Build(building, target, parameters, fill);
  } catch (const std::exception& error) {
    status = absl::UnavailableError(error.what());
  }
  if (status.ok()) return status;
  std::error_code ignored;
  if (!building.empty()) fs::remove_all(building, ignored);
  for (const fs::path& parent : new_parents) fs::remove(parent, ignored);
  return status;
}

}  // namespace adamini::api
