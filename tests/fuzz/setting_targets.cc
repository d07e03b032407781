// What a program is told through its environment, the control API and the command line.
#include <cstdlib>

#include "api/adatcp/address.h"
#include "api/control/fault_rule.h"
#include "api/include/adamini.h"
#include "fdt/definition/stored_definition.h"
#include "fdt/notation/fdu.h"
#include "nucleus/parameters.h"
#include "tests/fuzz/seeds.h"
#include "tools/explain/explain.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::fuzz {
namespace {

// The settings of a file and those of the nucleus.
void Parameters(std::string_view input) {
  nucleus::Parameters().Apply(input).IgnoreError();
  const auto read = fdt::ParseFdu(input);
  if (!read.ok()) return;
  const auto stored =
      fdt::DecodeDefinition(fdt::EncodeDefinition({SampleFiles()[0].fdt, read->options}));
  Require(stored.ok() && stored->options == read->options, "settings are stored as they were read");
}

Seeds ParameterSeeds() {
  Seeds seeds = TestFiles(".fdu");
  for (const script::Case& test : ConformanceCases()) seeds.push_back(test.parameters);
  return seeds;
}

// Detaching reads the list, and opens none of its locations.
void LocationList(std::string_view input) {
  setenv("ADAMINI_DB", std::string(input).c_str(), 1);
  adamini_detach(1);
  unsetenv("ADAMINI_DB");
}

void Address(std::string_view input) {
  const auto address = api::adatcp::ParseAddress(input);
  if (!address.ok()) return;
  const auto again = api::adatcp::ParseAddress(address->ToString());
  Require(again.ok() && again->host == address->host && again->port == address->port,
          "a printed address reads back the same");
}

void DdStatement(std::string_view input) {
  const auto stated = tools::ParseDdStatement(input);
  if (!stated.ok()) return;
  tools::CompleteAttributes(*stated, tools::kMaxBlockSize).IgnoreError();
  const auto again = tools::ParseDdStatement(tools::DdStatement("EBAND", stated->path));
  Require(again.ok() && again->path == stated->path, "a printed path reads back the same");
}

// Locations, fault rules, DD statements and responses to explain. They are parsed and never used.
void Options(std::string_view input) {
  LocationList(input);
  Address(input);
  DdStatement(input);
  api::ParseFaultRules(input).IgnoreError();
  tools::Explain(std::string(input)).IgnoreError();
}

Seeds OptionSeeds() {
  Seeds seeds = {"1=memory:,scratch:db", "9/3"};
  for (const std::string& literal : Literals("tests")) {
    for (const char* sign : {"response=", "adatcp", "RECFM="}) {
      if (literal.find(sign) != literal.npos) seeds.push_back(literal);
    }
  }
  return seeds;
}

const Target kParameters("parameters", Parameters, ParameterSeeds);
const Target kOptions("options", Options, OptionSeeds);

}  // namespace
}  // namespace adamini::fuzz
