// `adamini verify`: checks a whole database, and says in words what is wrong.
#include "nucleus/utility/verify.h"

#include "api/database/location.h"
#include "storage/lmdb_environment.h"
#include "tools/cli/subcommand.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/report.h"

namespace adamini::tools {
namespace {

// One bad block can orphan thousands of index entries, which tell nothing more.
constexpr uint64_t kFaultsListed = 100;

// Returns how many faults the file has.
uint64_t VerifyFile(nucleus::Administration& admin, const nucleus::LoadedFile& file,
                    Report& report) {
  uint64_t faults = 0;
  bool partly = false;
  nucleus::VerifyFile(admin, file, "", {}, [&](const nucleus::Finding& finding) {
    const bool fault = finding.kind != nucleus::Finding::Kind::kNotChecked;
    partly |= !fault;
    if (!fault || ++faults <= kFaultsListed) report.Line(finding.text);
  });
  if (faults > kFaultsListed) report.Line(Text("... and ", faults - kFaultsListed, " more"));
  const std::string& name = file.schema->options().name;
  report.Line(Text("file ", storage::Number(file.number), name.empty() ? "" : " ", name, ": ",
                   file.stored->record_count(), " records, ", file.stored->lists().size(),
                   " descriptors: ",
                   faults > 0 ? Text(faults, " fault(s)")
                   : partly   ? "ok as far as checked"
                              : "ok"));
  return faults;
}

// Constraints are checked through the inverted lists, so those must be sound.
uint64_t VerifyConstraints(nucleus::Administration& admin, Report& report) {
  uint64_t faults = 0;
  for (const auto& [number, file] : admin.files().all()) {
    if (file.schema->fdt().constraints.empty()) continue;
    const absl::Status status = nucleus::CheckConstraints(admin.files(), file);
    if (status.ok()) continue;
    report.Line(Text("file ", storage::Number(number), ": ", std::string(status.message())));
    ++faults;
  }
  return faults;
}

int Run(const Arguments& arguments) {
  const std::string location = arguments.Value("LOCATION");
  const auto nucleus = api::OpenLocation(location, api::Use::kReadOnly);
  if (!nucleus.ok()) return Fail(std::string(nucleus.status().message()));
  nucleus::Administration admin(**nucleus);
  if (const auto* environment = admin.store().environment()) environment->CheckStructure();
  Report report;
  uint64_t faults = 0;
  for (const auto& [number, file] : admin.files().all()) faults += VerifyFile(admin, file, report);
  if (faults == 0) faults = VerifyConstraints(admin, report);
  if (faults == 0)
    report.Line(Text(location, ": no faults in ", admin.files().all().size(), " file(s)"));
  if (const absl::Status status = report.Finish(); !status.ok())
    return Fail(std::string(status.message()));
  return faults == 0 ? kExitSuccess : Fail(Text(location, " has ", faults, " fault(s)"));
}

const Registration kRegistration({
    .name = "verify",
    .summary = "Check blocks, address converters and inverted lists against each other",
    .example = "adamini verify db",
    .options = {{.name = "LOCATION",
                 .help = "The database; nothing in it changes",
                 .required = true}},
    .run = Run,
});

}  // namespace
}  // namespace adamini::tools
