#include "tools/utilities/save/delta_base.h"

#include <unistd.h>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/input_file.h"
#include "tools/utilities/sequential/output_file.h"

namespace adamini::tools {
namespace {

constexpr std::string_view kMagic = "ADAMDSF1";

DataSet FileOf(const std::string& directory) { return {"delta base", directory + "/last-save"}; }

}  // namespace

absl::StatusOr<DeltaBase> DeltaBase::Read(const std::string& directory, uint64_t identity) {
  const absl::Status none = Failure("a delta needs an earlier full save of the directory ",
                                    directory, ", and it remembers none; run SAVE without DELTA");
  InputFile file(FileOf(directory));
  if (!file.Open().ok()) return none;
  ASSIGN_OR_FAIL(const std::string_view bytes, file.Peek(file.size()));
  if (!bytes.starts_with(kMagic)) return none;
  storage::ByteReader reader(bytes.substr(kMagic.size()), file.data_set().path.c_str());
  const auto checksum = reader.Read<uint64_t>();
  if (checksum != storage::Checksum(reader.rest(), 0)) return none;
  DeltaBase base{reader.Read<uint64_t>(), reader.Read<uint64_t>(), reader.Read<uint32_t>()};
  if (base.identity != identity) return none;
  while (!reader.rest().empty()) {
    const storage::BlockKey key{reader.Read<storage::SpaceId>(), reader.Read<uint64_t>()};
    base.digests.emplace_hint(base.digests.end(), key, reader.Read<uint64_t>());
  }
  return base;
}

absl::Status DeltaBase::Write(const std::string& directory) const {
  storage::ByteWriter writer;
  writer.Write(identity);
  writer.Write(chain);
  writer.Write(delta);
  for (const auto& [key, digest] : digests) {
    writer.Write(key.space);
    writer.Write(key.number);
    writer.Write(digest);
  }
  const std::string body = writer.Take();
  // Without one a delta is refused, so a crash in between does no harm.
  unlink(FileOf(directory).path.c_str());
  OutputFile file(FileOf(directory));
  RETURN_IF_FAILED(file.Open());
  RETURN_IF_FAILED(file.Append(Text(kMagic, storage::BytesOf(storage::Checksum(body, 0)))));
  RETURN_IF_FAILED(file.Append(body));
  return file.Publish();
}

}  // namespace adamini::tools
