#include "nucleus/search/search_buffer.h"

namespace adamini::nucleus {
namespace {

// More than the search buffers in the inner loops of a program.
constexpr size_t kRecentSearches = 16;

class CoupledFiles final : public fdt::SearchFiles {
 public:
  explicit CoupledFiles(Context& ctx) : ctx_(ctx) {}

  Response Find(uint16_t number, const fdt::Descriptors** descriptors) override {
    FileAccess file;
    RETURN_IF_FAILED(OpenFile(ctx_, number, Intent::kIndex, &file));
    *descriptors = &file.schema().descriptors;
    return {};
  }

 private:
  Context& ctx_;
};

Response Translate(Context& ctx, const LoadedFile& file, const fdt::CompiledSearch** search) {
  std::vector<StoredSearch>& recent = ctx.user.work.searches;
  for (const StoredSearch& stored : recent) {
    if (stored.schema != file.schema || stored.search->is_coupled() ||
        !ctx.call.search.starts_with(stored.search->text())) {
      continue;
    }
    *search = stored.search.get();
    return {};
  }
  StoredSearch compiled{file.number, file.schema};
  CoupledFiles files(ctx);
  RETURN_IF_FAILED(fdt::CompiledSearch::Compile(Number(file.number), file.schema->descriptors,
                                                ctx.call.search, ctx.dialect().searches, &files,
                                                &compiled.search));
  if (recent.size() == kRecentSearches) recent.pop_back();
  *search = recent.insert(recent.begin(), std::move(compiled))->search.get();
  return {};
}

}  // namespace

bool IsEmptySearch(std::string_view search) {
  const size_t first = search.find_first_not_of(' ');
  return first == std::string_view::npos || search[first] == '.' || search[first] == 0;
}

[[gnu::noinline]] Response BindSearch(Context& ctx, const LoadedFile& file) {
  const fdt::CompiledSearch* search = nullptr;
  RETURN_IF_FAILED(Translate(ctx, file, &search));
  return search->Bind(ctx.call.value, ctx.user.work.format.settings, &ctx.user.work.search);
}

Response BindSequenceRange(Context& ctx, const LoadedFile& file, bool descending,
                           fdt::SequenceRange* range) {
  const fdt::CompiledSearch* search = nullptr;
  RETURN_IF_FAILED(Translate(ctx, file, &search));
  return search->BindSequence(ctx.call.value, ctx.user.work.format.settings, descending,
                              &ctx.user.work.search, range);
}

}  // namespace adamini::nucleus
