#include "fdt/definition/lf_reply.h"
#include "fdt/definition/stored_definition.h"
#include "fdt/descriptor/descriptors.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/notation/notation.h"
#include "tests/fuzz/seeds.h"

namespace adamini::fuzz {
namespace {

void Use(const fdt::Fdt& table) {
  Require(fdt::Descriptors(table).indexed().size() <= 256, "at most 256 descriptors");
  for (const char option : {' ', 'S', 'X'}) Require(!fdt::LfReply(table, option).empty(), "LF");
}

void Notation(std::string_view input) {
  const auto parsed = fdt::ParseDefinition(input, 31);
  if (!parsed.ok()) return;
  Use(parsed->fdt);
  const auto printed = fdt::ParseFdt(fdt::PrintFdt(parsed->fdt));
  Require(printed.ok() && fdt::LfReply(*printed, 'X') == fdt::LfReply(parsed->fdt, 'X'),
          "a printed definition reads back the same");
  const std::string stored = fdt::EncodeDefinition({parsed->fdt, {}});
  const auto decoded = fdt::DecodeDefinition(stored);
  Require(decoded.ok() && fdt::EncodeDefinition(*decoded) == stored,
          "a stored definition reads back the same");
}

Seeds NotationSeeds() {
  Seeds seeds = TestFiles(".fdt");
  std::string export_records = "*C**" + std::string(72, ' ') + "V\n";
  for (const std::string& literal : Literals("tests/fdt/definition")) {
    seeds.push_back(literal);
    if (literal.starts_with("*S**")) seeds.push_back(export_records + literal);
  }
  return seeds;
}

void StoredDefinition(std::string_view input) {
  if (const auto decoded = fdt::DecodeDefinition(input); decoded.ok()) Use(decoded->fdt);
}

Seeds StoredDefinitionSeeds() {
  Seeds seeds;
  for (const std::string& text : NotationSeeds()) {
    const auto parsed = fdt::ParseDefinition(text);
    if (parsed.ok()) seeds.push_back(fdt::EncodeDefinition({parsed->fdt, {}}));
  }
  return seeds;
}

const Target kNotation("notations", Notation, NotationSeeds);
const Target kStored("stored_definitions", StoredDefinition, StoredDefinitionSeeds);

}  // namespace
}  // namespace adamini::fuzz
