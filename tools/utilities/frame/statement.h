#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::tools {

struct NumberRange {
  uint64_t first = 0;
  uint64_t last = 0;
};

struct Parameter {
  std::string_view keyword;  // its main spelling
  int card = 0;
  std::string text;
  std::vector<NumberRange> ranges;
};

// One function with its parameters, which have been checked against its keywords.
class Statement {
 public:
  Statement() = default;
  Statement(std::string_view function, std::vector<Parameter> parameters)
      : function_(function), parameters_(std::move(parameters)) {}

  std::string_view function() const { return function_; }
  const std::vector<Parameter>& parameters() const { return parameters_; }

  bool Has(std::string_view keyword) const;
  uint64_t Number(std::string_view keyword, uint64_t otherwise = 0) const;
  // The values of a repeated keyword are joined. A choice is in capitals.
  std::string String(std::string_view keyword, std::string_view otherwise = "") const;
  bool Yes(std::string_view keyword, bool otherwise) const;
  std::vector<NumberRange> Ranges(std::string_view keyword) const;
  // With the ranges written out, in the order given; for keywords with a low `highest`.
  std::vector<uint32_t> Numbers(std::string_view keyword) const;
  // Whether a list has `number`, or is not given at all.
  bool Selects(std::string_view keyword, uint64_t number) const;

  // A statement for each use of `keyword`, with the parameters that follow it and then those that
  // stand before its first use.
  std::vector<Statement> Groups(std::string_view keyword) const;

 private:
  const Parameter* Find(std::string_view keyword) const;

  std::string_view function_;
  std::vector<Parameter> parameters_;
};

}  // namespace adamini::tools
