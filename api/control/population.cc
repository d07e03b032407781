// The control API: defining files and adding records from code.
#include "api/control/control_call.h"
#include "api/database/cipher_code.h"
#include "api/fixture/notes.h"
#include "api/include/adamini.h"
#include "api/records/record_reader.h"
#include "api/trace/trace.h"
#include "fdt/notation/fdu.h"
#include "fdt/notation/notation.h"
#include "nucleus/utility/file_loader.h"

namespace adamini::api {
namespace {

using fdt::Response;
using fdt::Rsp;
using nucleus::Words;

void Note(Database& database, const std::string& note) {
  if (database.nucleus().shared().parameters.warnings) PrintNoteOnce(note);
}

absl::Status DefineFile(Database& database, unsigned file, const char* text, const char* options) {
  if (file == 0 || file > nucleus::kHighestFileNumber) {
    return WithResponse(
        Rsp::kInvalidFile,
        absl::InvalidArgumentError(Words("there is no file number ", file, "; they go from 1 to ",
                                         nucleus::kHighestFileNumber)));
  }
  absl::StatusOr<fdt::ParsedDefinition> parsed = fdt::ParseDefinition(text, file);
  if (!parsed.ok()) return InFile("definition", parsed.status());
  const absl::StatusOr<fdt::FduParameters> fdu = fdt::ParseFdu(options != nullptr ? options : "");
  if (!fdu.ok()) return InFile("options", fdu.status());
  for (const std::string& note : parsed->notes) Note(database, Words("file ", file, ": ", note));

  nucleus::Administration admin(database.nucleus());
  const auto loader = nucleus::FileLoader::Define(
      admin, static_cast<nucleus::FileNumber>(file), {std::move(parsed->fdt), fdu->options},
      {.cipher_code = fdu->cipher_code, .description = "define"});
  return loader.ok() ? (*loader)->Commit() : loader.status();
}

// A user of the control API's own. What it has not committed is backed out when it goes.
class Adder {
 public:
  Adder(nucleus::Nucleus& nucleus, unsigned file) : nucleus_(nucleus), file_(file) {
    connection_.key.connection = reinterpret_cast<uintptr_t>(this);
    connection_.internal = true;
  }
  ~Adder() { nucleus_.Disconnect(connection_); }
  Adder(const Adder&) = delete;
  Adder& operator=(const Adder&) = delete;

  absl::Status Add(RecordReader& reader, uint32_t& isn) {
    // Option R: the thread that holds the ISN or a parent record may well be this one.
    nucleus::Call call{.code = {'N', reader.isn() ? '2' : '1'},
                       .option1 = 'R',
                       .file = file_,
                       .isn = reader.isn().value_or(0),
                       .decoded_record = &reader.record()};
    call.additions4.fill(' ');
    CipherCodeOfEnvironment().copy(call.additions4.data(), call.additions4.size());
    const Response response = Execute(call);
    isn = call.isn;
    if (response.code <= Rsp::kWarning) return absl::OkStatus();
    return WithResponse(response.code, reader.Error(Describe(response)));
  }

  absl::Status Commit() {
    nucleus::Call call{.code = {'E', 'T'}};
    const Response response = Execute(call);
    if (response.ok()) return absl::OkStatus();
    return WithResponse(response.code, absl::UnknownError(Describe(response)));
  }

 private:
  Response Execute(nucleus::Call& call) {
    fdt::OutputBuffer no_isns{};
    call.isns = &no_isns;
    call.explanation = &explanation_;
    const std::shared_ptr<nucleus::User> user = connection_.user;
    const Response response = nucleus_.Execute(connection_, call);
    if (user == nullptr || user == connection_.user) return response;
    return call.Fail({Rsp::kBackedOut}, "the database was reset or restored meanwhile");
  }

  std::string Describe(Response response) const {
    return Words(nucleus::StatusOf(response), explanation_.empty() ? "" : ": ", explanation_);
  }

  nucleus::Nucleus& nucleus_;
  unsigned file_;
  nucleus::Connection connection_;
  std::string explanation_;
};

std::shared_ptr<const nucleus::Schema> SchemaOf(Database& database, unsigned file) {
  const nucleus::Administration admin(database.nucleus());
  const nucleus::LoadedFile* loaded = admin.files().Find(file);
  return loaded != nullptr ? loaded->schema : nullptr;
}

// By calls and not by a loader, which would copy the file and need it to itself.
absl::Status AddRecords(Database& database, unsigned file, const char* text, uint32_t* last_isn) {
  const std::shared_ptr<const nucleus::Schema> schema = SchemaOf(database, file);
  if (schema == nullptr) {
    return WithResponse(Rsp::kInvalidFile,
                        absl::NotFoundError(Words("file ", file, " is not loaded")));
  }
  const auto reader = RecordReader::Over(TextInput::FromText("records", text), schema->fdt());
  RETURN_IF_FAILED(reader.status());
  Adder adder(database.nucleus(), file);
  uint32_t isn = 0;
  absl::StatusOr<bool> more;
  while ((more = (*reader)->Next()).value_or(false)) RETURN_IF_FAILED(adder.Add(**reader, isn));
  RETURN_IF_FAILED(more.status());
  RETURN_IF_FAILED(adder.Commit());
  if ((*reader)->input().assumed_windows_1252()) Note(database, CodePageNote("records"));
  if (last_isn != nullptr) *last_isn = isn;
  return absl::OkStatus();
}

}  // namespace
}  // namespace adamini::api

using namespace adamini::api;  // NOLINT(google-build-using-namespace): these symbols are global

int adamini_define_file(unsigned dbid, unsigned file, const char* definition, const char* options) {
  return RunControl(__func__, dbid, [&](Database& database) {
    adamini::trace::NoteUnreplayable("adamini_define_file");
    return definition == nullptr ? IsNull("definition")
                                 : DefineFile(database, file, definition, options);
  });
}

int adamini_add_records(unsigned dbid, unsigned file, const char* records, uint32_t* last_isn) {
  if (last_isn != nullptr) *last_isn = 0;
  return RunControl(__func__, dbid, [&](Database& database) {
    adamini::trace::NoteUnreplayable("adamini_add_records");
    return records == nullptr ? IsNull("records") : AddRecords(database, file, records, last_isn);
  });
}
