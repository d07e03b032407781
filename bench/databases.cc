#include "bench/databases.h"

#include <filesystem>
#include <fstream>

#include "bench/child.h"
#include "bench/comparison.h"

namespace adamini::bench {
namespace {

std::filesystem::path work_folder;
std::unique_ptr<Databases> current;

}  // namespace

void SetWorkFolder(const std::string& folder) {
  Require(std::filesystem::is_directory(folder) && std::filesystem::is_empty(folder),
          folder + " is not an empty folder");
  work_folder = folder;
}

std::string FreshPath(const std::string& name) {
  std::filesystem::remove_all(work_folder / name);
  return work_folder / name;
}

std::string MakeFixture(const std::string& name, const std::string& definition) {
  const std::string folder = FreshPath(name);
  std::filesystem::create_directory(folder);
  Require((std::ofstream(folder + "/1.fdt") << definition).flush().good(),
          "cannot write " + folder);
  return folder;
}

void WriteCsv(const std::string& path, uint32_t records) {
  std::ofstream csv(path);
  csv << kFormat.substr(0, kFormat.size() - 1) << '\n';
  for (uint32_t isn = 1; isn <= records; ++isn) {
    const std::string record = MakeRecord(isn, records);
    for (size_t column = 0; column < kColumns.size(); ++column) {
      csv << ValueOf(record, column) << (column + 1 < kColumns.size() ? ',' : '\n');
    }
  }
  Require(csv.flush().good(), "cannot write " + path);
}

std::string CreateDirectory(const std::string& name, const std::string& fixture) {
  const std::string directory = FreshPath(name);
  Child({"adamini", "create", directory, "--from", fixture}).Wait();
  return directory;
}

void ImportIntoAdamini(const std::string& directory, const std::string& csv) {
  Child({"adamini", "import", directory, "--file", std::to_string(kFile), csv}).Wait();
}

// The fastest way: no journal, one transaction, indexes last, and a reader that knows no quotes.
void ImportIntoSqlite(const std::string& path, const std::string& csv) {
  Sqlite db(path);
  std::string table = "CREATE TABLE t(isn INTEGER PRIMARY KEY";
  for (const Column& column : kColumns) table.append(",").append(column.name).append(" TEXT");
  db.Execute("PRAGMA journal_mode=OFF; BEGIN;" + table + ")");
  Statement insert(db, kInsert);
  std::ifstream lines(csv);
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line); insert.Step()) {
    size_t start = 0;
    for (int parameter = 1; parameter <= static_cast<int>(kColumns.size()); ++parameter) {
      const size_t comma = line.find(',', start);
      insert.Bind(parameter, std::string_view(line).substr(start, comma - start));
      start = comma + 1;
    }
  }
  db.Execute(
      "CREATE UNIQUE INDEX by_key ON t(AA); CREATE INDEX by_name ON t(AE);"
      "CREATE INDEX by_city ON t(AJ); COMMIT");
}

Databases& Databases::OfSize(uint32_t records) {
  if (current == nullptr || current->records != records) {
    Close();
    current = std::make_unique<Databases>(records);
  }
  return *current;
}

void Databases::Close() { current.reset(); }

Databases::Databases(uint32_t size)
    : records(size),
      next_isn(size + 1),
      csv(FreshPath("records.csv")),
      directory(CreateDirectory("adamini", MakeFixture("fixture", Definition()))),
      sqlite_path(FreshPath("sqlite")),
      lmdb(std::make_unique<Lmdb>(FreshPath("lmdb"))) {
  WriteCsv(csv, records);
  ImportIntoAdamini(directory, csv);
  ImportIntoSqlite(sqlite_path, csv);
  sqlite = std::make_unique<Sqlite>(sqlite_path);
  sqlite->Execute("PRAGMA journal_mode=WAL; ANALYZE");
  sqlite->Flush();
  for (uint32_t isn = 1; isn <= records; ++isn) lmdb->Append(isn, MakeRecord(isn, records));
  lmdb->Flush(/*writing=*/false);
  for (uint32_t isn = 1; isn <= records; ++isn) benchmark::DoNotOptimize(lmdb->Next().size());
}

void Databases::Attach(const std::string& parameters) {
  if (attachment_ && parameters == parameters_) return;
  attachment_.emplace(kDbid, directory, parameters.c_str());
  parameters_ = parameters;
  RequireSameRecords();
}

void Databases::RequireSameRecords() {
  Command read(WholeRecord("L1", kDbid));
  Statement select(*sqlite, kSelect + "ORDER BY isn");
  RowBuffer row;
  uint32_t isn = 1;
  for (; select.Step(); ++isn) {
    Must(read.Call(isn));
    Require(read.returned() == row.Fill(select), "adamini and SQLite hold different records");
  }
  Require(isn == next_isn && read.Call(isn) != 0, "a database has the wrong number of records");
}

}  // namespace adamini::bench
