// The utilities, run in this process. Their only files are those that the targets name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/utilities/sequential/container.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::fuzz {

using Strings = std::vector<std::string>;

// A path in the scratch folder.
std::string Scratch(std::string_view name);

// Gives the return code. `files` are DD statements.
int Run(const std::string& utility, std::string_view cards, Strings files,
        const std::string& database = "");

// Makes a database directory of a fixture folder.
void CreateDatabase(const std::string& directory, const std::string& fixture);

// Whether `adamini verify` finds nothing wrong.
bool Verify(const std::string& directory);

// A new copy of a database directory, in place of the last one.
std::string CopyOf(const std::string& directory);

tools::DataSet DataSetAt(const std::string& path);

// Returns the path of a container of these records, whose checksums hold.
std::string WriteContainer(const tools::ContainerFormat& format, const Strings& records);
// None if it is no such container.
Strings ReadContainer(const tools::ContainerFormat& format, const std::string& path);

// Between an input and its parts.
Strings SplitRecords(std::string_view input);
std::string JoinRecords(const Strings& records);

}  // namespace adamini::fuzz
