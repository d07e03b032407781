// LF: read a file's field definitions.
#include "nucleus/commands/handlers.h"

namespace adamini::nucleus {

// It works on a file that is locked or protected, so it does not go through OpenFile().
Response ReadFieldDefinitions(Context& ctx) {
  Call& call = ctx.call;
  const LoadedFile* file = ctx.shared.files.Find(call.file);
  if (file == nullptr) {
    const bool in_range = call.file != 0 && call.file <= kHighestFileNumber;
    return ctx.Fail({Rsp::kInvalidFile, static_cast<uint16_t>(in_range ? 11 : 4)}, "file ",
                    call.file, " is not loaded");
  }
  if (call.option2 == 'I') {
    return ctx.Fail({Rsp::kNotImplemented}, "the internal FDT of option I has no public layout");
  }
  const std::string reply =
      fdt::LfReply(file->schema->fdt(), call.option2, file->schema->changed_at, file->incoming);
  OutputBuffer none;
  OutputBuffer& buffer = call.records.empty() ? none : call.records[0];
  buffer.used = reply.size();
  if (reply.size() > buffer.size) return {Rsp::kBufferTooShort, 0, {}, BufferType::kRecord, 1};
  reply.copy(buffer.data, reply.size());
  return {};
}

}  // namespace adamini::nucleus
