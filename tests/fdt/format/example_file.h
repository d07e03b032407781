// A file of one record, driven through format buffers, and a short way to write bytes.
#pragma once

#include <array>
#include <cstdio>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "fdt/format/format.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/record/compression.h"

namespace adamini::fdt {

// "[AB_C] 01 2C _3" is the text "AB C", two bytes in hex, and three blanks.
inline std::string Bytes(std::string_view notation) {
  std::string bytes;
  for (size_t at = 0; at < notation.size();) {
    size_t taken = 1;
    if (notation[at] == '[') {
      for (; notation[at + taken] != ']'; ++taken) {
        bytes += notation[at + taken] == '_' ? ' ' : notation[at + taken];
      }
      ++taken;
    } else if (notation[at] == '_') {
      bytes.append(std::stoi(std::string(notation.substr(at + 1)), &taken), ' ');
      ++taken;
    } else if (notation[at] != ' ') {
      bytes += static_cast<char>(std::stoi(std::string(notation.substr(at, 2)), &taken, 16));
    }
    at += taken;
  }
  return bytes;
}

inline std::string Hex(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) {
    char digits[3];
    std::snprintf(digits, sizeof digits, "%02X", static_cast<uint8_t>(byte));
    hex += digits;
  }
  return hex;
}

// "rsp 41/4"
inline std::string Describe(Response response) {
  return "rsp " + std::to_string(static_cast<int>(response.code)) + "/" +
         std::to_string(response.subcode);
}

// What Read gives for these bytes, or for a response.
inline std::string Expected(std::string_view notation) {
  return notation.starts_with("rsp") ? std::string(notation) : Hex(Bytes(notation));
}

// Throws where the contract of LargeObjects is broken.
class MemoryObjects : public LargeObjects {
 public:
  Response Read(uint64_t id, uint32_t offset, std::span<char> out) override {
    if (objects.at(id).copy(out.data(), out.size(), offset) != out.size()) {
      throw std::out_of_range("read past the end");
    }
    traffic += out.size();
    return {};
  }
  Response Create(uint64_t* id) override {
    objects[*id = ++last_id_];
    return {};
  }
  Response Write(uint64_t id, uint32_t offset, std::string_view bytes) override {
    objects.at(id).replace(offset, bytes.size(), bytes);
    traffic += bytes.size();
    return {};
  }
  Response Truncate(uint64_t id, uint32_t length) override {
    objects.at(id).erase(length);
    if (length == 0) objects.erase(id);
    return {};
  }

  std::map<uint64_t, std::string> objects;
  size_t traffic = 0;

 private:
  uint64_t last_id_ = 0;
};

class ExampleFile {
 public:
  explicit ExampleFile(std::string_view definition) : fdt(ParseFdt(definition).value()) {
    context.large_objects = &objects;
  }

  Response Compile(const std::vector<std::string_view>& segments) {
    return last = CompiledFormat::Compile(fdt, segments, rules, &format);
  }

  // Both give Describe's text. The record changes only on success.
  std::string Add(std::string_view text, std::string_view notation) {
    return Store({text}, {Bytes(notation)}, ApplyMode::kAdd);
  }
  std::string Update(std::string_view text, std::string_view notation) {
    return Store({text}, {Bytes(notation)}, ApplyMode::kUpdate);
  }
  std::string Store(const std::vector<std::string_view>& texts,
                    const std::vector<std::string>& data, ApplyMode mode) {
    if (!Compile(texts).ok()) return Describe(last);
    Record record(fdt);
    if (mode == ApplyMode::kUpdate && !(last = Decompress(fdt, stored, &record)).ok()) {
      return Describe(last);
    }
    std::vector<std::vector<char>> exact;
    std::vector<InputBuffer> buffers;
    for (const std::string& bytes : data) {
      const std::vector<char>& copy = exact.emplace_back(bytes.begin(), bytes.end());
      buffers.push_back({{copy.data(), copy.size()}});
    }
    if ((last = format->Apply(buffers, mode, &record, context)).ok()) {
      std::string compressed;
      Compress(record, &compressed);
      stored = compressed;
      used = buffers.back().used;
    }
    return Describe(last);
  }

  // The bytes returned in hex, segments apart by "|"; or Describe's text.
  std::string Read(std::string_view text, size_t size = 400) { return ReadAll({text}, {size}); }
  std::string ReadAll(const std::vector<std::string_view>& texts,
                      const std::vector<size_t>& sizes) {
    if (!Compile(texts).ok()) return Describe(last);
    // Exact allocations, so that the address sanitizer sees a byte too many.
    const std::vector<char> record(stored.begin(), stored.end());
    std::vector<std::vector<char>> areas;
    std::vector<OutputBuffer> buffers;
    for (const size_t size : sizes) buffers.push_back({areas.emplace_back(size, '?').data(), size});
    last = format->Expand({record.data(), record.size()}, buffers, context);
    used = buffers.back().used;
    if (!last.ok()) return Describe(last);
    std::string hex;
    for (const OutputBuffer& buffer : buffers) {
      const std::string_view area(buffer.data, buffer.size);
      if (area.find_first_not_of('?', buffer.used) != area.npos) return "wrote past the result";
      hex += (&buffer == &buffers.front() ? "" : "|") + Hex(area.substr(0, buffer.used));
    }
    return hex;
  }

  Fdt fdt;
  FormatRules rules;
  MemoryObjects objects;
  FormatContext context;
  std::string stored;
  std::shared_ptr<const CompiledFormat> format;
  Response last;
  size_t used = 0;  // of the last buffer
};

inline constexpr std::string_view kOk = "rsp 0/0";

// The two example files of the Command Reference.
inline constexpr std::string_view kFile1 =
    "1,GA%2,AA,8,A,DE,NU%2,AB,2,P,DE,NU%1,AC,20,A,NU%1,MF,3,A,MU,DE,NU%"
    "1,GB,PE%2,BA,1,B,DE,NU%2,BB,5,P,NU%2,BC,10,A,NU%1,GC,PE%2,CA,7,A,DE,NU%2,CB,10,A,MU,NU%"
    "1,DA,4,F,NC%1,W1,0,W";
inline constexpr std::string_view kFile2 =
    "1,L1,0,A,NU,NV,NB,LB%1,RG%2,RA,8,A,DE,NU%2,RB,10,A,DE%2,GX%3,XA,10,A%3,XB,2,P,DE%3,XC,6,U%"
    "3,XD,8,A,DE,NU%3,XE,5,A,DE,NU%SA=RA(1,4)%SB=RA(1,8),RB(1,4)%SC=XB(1,2),XC(1,6)";
inline constexpr std::string_view kRecord1 =
    "04[ABC] 03 01 2C 06[SMITH] 03 02[X] 03[YY] 04[ZZZ] 02 02 05 03 02 0C 02[P] 02 06 03 02 5D C1 "
    "01 02[K] 02 02[U] 02[V] C1 03 C3 A9";

}  // namespace adamini::fdt
