#include "tools/utilities/frame/adarun.h"

#include "fdt/notation/text.h"
#include "tools/utilities/frame/deck.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

absl::StatusOr<BlockSizeDefaults> ParseAdarun(std::string_view utility,
                                              const std::vector<Card>& cards) {
  using namespace keyword;
  static const FunctionSyntax kSyntax[] = {
      {.name = "ADARUN",
       .keywords = {String("PROGRAM").Or("PROG"), Number("QBLKSIZE", 1, kMaxBlockSize),
                    String("DEVICE").Or("DE"), Ignored("DBID").Or("DB"), Ignored("MODE"),
                    Ignored("SVC"), Ignored("TAPEREL"), Ignored("DSF")},
       .implied = true}};
  const absl::StatusOr<Deck> deck = ParseDeck("ADARUN", kSyntax, cards);
  RETURN_IF_FAILED(Within("ADARUN", deck.status()));
  const Statement& statement = deck->statements.front();
  if (const std::string program = fdt::text::Upper(statement.String("PROGRAM", utility));
      program != utility) {
    return Failure("ADARUN: PROGRAM=", program, ", but this is ", utility);
  }
  BlockSizeDefaults defaults;
  defaults.qblksize = statement.Number("QBLKSIZE");
  defaults.device = fdt::text::Upper(statement.String("DEVICE", defaults.device));
  // DEVICE describes the database's own disks, and may be a type that holds no sequential files.
  if (!DeviceBlockSize(defaults.device).ok()) defaults.device = BlockSizeDefaults().device;
  return defaults;
}

}  // namespace adamini::tools
