// ADACMP: converts between uncompressed records and the compressed form that is loaded.
#include "tools/utilities/adacmp/conversion.h"
#include "tools/utilities/frame/utility.h"

namespace adamini::tools {
namespace {

absl::Status Run(Job& job, const Statement& statement) {
  return statement.function() == "COMPRESS" ? Compress(job, statement) : Decompress(job, statement);
}

FunctionSyntax Function(std::string_view name, std::vector<Keyword> keywords) {
  using namespace keyword;
  keywords.insert(keywords.end(), {Number("NUMREC"), Strings("FORMAT"), Number("MUPECOUNT", 1, 2),
                                   Flag("NULL_VALUE"), Choice("RECFM", "F|FB|V|VB|VBS|U"),
                                   Number("LRECL", 1, kMaxBlockSize), YesNo("HEADER"),
                                   Secret("PASSWORD"), Secret("CODE")});
  for (const Keyword& keyword : Architecture::Keywords()) keywords.push_back(keyword);
  return {name, keywords};
}

Utility Describe() {
  using namespace keyword;
  return {.name = "ADACMP",
          .summary = "Compress raw records for loading, or decompress them",
          .example =
              "adamini adacmp --dd EBAND=extract --dd CMPFDT=employees.fdt --dd AUSBA=out "
              "'COMPRESS UACODE=37'",
          .functions = {Function(
                            "COMPRESS",
                            {Strings("FNDEF"), Strings("SUBDE"), Strings("SUPDE"), Strings("SUBFN"),
                             Strings("SUPFN"), Strings("PHONDE"), Strings("COLDE"),
                             Strings("HYPDE"), File("FDT"), Number("FILE", 0, kHighestFile),
                             Flag("USERISN"), Number("MINISN", 1, fdt::kHighestIsn), Flag("MUPEX"),
                             Flag("SPAN"), Flag("MAXPE191"), Choice("LOBVALUES", "YES")}),
                        Function("DECOMPRESS",
                                 {File("INFILE"), Flag("ISN"), Flag("TRUNCATE"), String("SORTSEQ"),
                                  Choice("UTYPE", "EXU|EXF"), Choice("LOBVALUES", "YES")})},
          .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
