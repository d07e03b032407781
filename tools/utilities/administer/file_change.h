// What ADADBS and ADAINV share: functions that each change one file.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "nucleus/utility/administration.h"
#include "tools/utilities/frame/utility.h"

namespace adamini::tools {

struct FileChange {
  nucleus::Administration& admin;
  const nucleus::LoadedFile& file;
  const Statement& statement;
  std::string description;  // "ADADBS RENAME"

  // Gives the file another definition, and keeps its records.
  absl::Status Redefine(fdt::FileDefinition definition) const;
  absl::Status Redefine(const absl::StatusOr<fdt::Fdt>& fdt) const;
};

struct FileFunction {
  std::string_view name;
  std::vector<Keyword> keywords;  // with FILE, whose first number is the file to change
  absl::Status (*change)(const FileChange&);
};

std::vector<FunctionSyntax> SyntaxOf(std::span<const FileFunction> functions);

// Does the statements in order, all or none.
absl::Status ChangeFiles(Job& job, std::span<const FileFunction> functions,
                         const std::vector<Statement>& statements);

// The function RELEASE, which both utilities have.
FileFunction ReleaseFunction();

}  // namespace adamini::tools
