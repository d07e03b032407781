#include "fdt/format/format.h"

#include <iterator>

#include "fdt/format/program.h"

namespace adamini::fdt {
namespace {

// A response has two bytes for the segment's number.
constexpr size_t kMaxSegments = UINT16_MAX;

Response ParseSegments(std::span<const std::string_view> segments, FormatProgram& program,
                       std::vector<EntryList>* lists) {
  size_t entries = 0;
  for (size_t segment = 0; segment < segments.size(); ++segment) {
    SegmentSyntax syntax;
    RETURN_IF_FAILED(ParseSegment(segments[segment], segment, &syntax));
    program.texts.emplace_back(segments[segment].substr(0, syntax.significant));
    program.conditional = !syntax.lists.front().constants.empty();
    if (program.conditional && segments.size() > 1) {
      return Locate(Failure(UnusableFault::kConditionalSegments), BufferType::kFormat, segment, 0,
                    {});
    }
    entries += syntax.lists.front().entries.size();
    if (entries > kMaxElements) {
      return Locate({Rsp::kFormatTooLarge}, BufferType::kFormat, segment, 0, {});
    }
    std::move(syntax.lists.begin(), syntax.lists.end(), std::back_inserter(*lists));
  }
  return {};
}

}  // namespace

Response CompiledFormat::Compile(const Fdt& fdt, std::span<const std::string_view> segments,
                                 const FormatRules& rules,
                                 std::shared_ptr<const CompiledFormat>* format) {
  if (segments.empty()) return Failure(UnusableFault::kNoSegment);
  if (segments.size() > kMaxSegments) return {Rsp::kFormatTooLarge};
  auto program = std::make_unique<FormatProgram>();
  program->fdt = &fdt;
  program->rules = rules;
  std::vector<EntryList> lists;
  RETURN_IF_FAILED(ParseSegments(segments, *program, &lists));
  RETURN_IF_FAILED(BindLists(lists, *program));
  RETURN_IF_FAILED(CheckProgram(*program));
  program->flat = PlanFlat(*program);
  *format = std::make_shared<const CompiledFormat>(std::move(program));
  return {};
}

CompiledFormat::CompiledFormat(std::unique_ptr<const FormatProgram> program)
    : program_(std::move(program)) {}

CompiledFormat::~CompiledFormat() = default;

const std::vector<std::string>& CompiledFormat::texts() const { return program_->texts; }

bool CompiledFormat::Matches(std::span<const std::string_view> segments) const {
  if (segments.size() != program_->segments()) return false;
  for (size_t i = 0; i < segments.size(); ++i) {
    if (!segments[i].starts_with(program_->texts[i])) return false;
  }
  return true;
}

bool CompiledFormat::selects_nothing() const { return program_->selects_nothing; }
bool CompiledFormat::has_current_segment() const { return program_->has_current_segment; }
bool CompiledFormat::Names(int field) const { return program_->named[field]; }
Response CompiledFormat::CheckUpdatable() const { return program_->update_fault; }

Response CompiledFormat::Expand(std::string_view compressed, std::span<OutputBuffer> buffers,
                                FormatContext& context) const {
  const FlatPlan& flat = program_->flat;
  if (!flat.steps.empty() && buffers.size() == 1 && buffers[0].size >= flat.length &&
      !context.use_position && ExpandFlat(flat, compressed, context.settings, buffers[0].data)) {
    buffers[0].used = flat.length;
    return {};
  }
  for (OutputBuffer& buffer : buffers) buffer.used = 0;
  if (context.use_position && !has_current_segment()) {
    return Failure(UnusableFault::kNoCurrentSegment);
  }
  RETURN_IF_FAILED(program_->read_fault);
  return ExpandElements(*program_, compressed, buffers, context);
}

Response CompiledFormat::Apply(std::span<InputBuffer> buffers, ApplyMode mode, Record* record,
                               FormatContext& context) const {
  for (InputBuffer& buffer : buffers) buffer.used = 0;
  RETURN_IF_FAILED(program_->update_fault);
  if (context.use_position && !has_current_segment()) {
    return Failure(UnusableFault::kNoCurrentSegment);
  }
  return ApplyElements(*program_, buffers, mode, *record, context);
}

}  // namespace adamini::fdt
