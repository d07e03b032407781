// The parts of a stored file, each against a standard container.
#include <map>
#include <set>
#include <tuple>

#include "storage/file/data_storage.h"
#include "storage/file/index_probe.h"
#include "storage/file/index_sorter.h"
#include "storage/file/inverted_list.h"
#include "storage/file/large_objects.h"
#include "tests/support/catch.h"
#include "tests/support/seed.h"

namespace adamini::storage {
namespace {

using testing::Random;
using testing::TestSeed;

// Values are padded to one length, so that plain comparison gives the order of an index.
using ModelEntry = std::tuple<std::string, uint16_t, Isn>;

ModelEntry Padded(std::string value, uint16_t occurrence, Isn isn) {
  value.resize(kMaxIndexValue, ' ');
  return {std::move(value), occurrence, isn};
}

ModelEntry Padded(const IndexEntry& entry) {
  std::string value;
  entry.CopyValue(&value);
  return Padded(value, entry.occurrence, entry.isn);
}

// Long common prefixes, and bytes on both sides of the blank.
std::string RandomValue(Random& random, uint32_t longest) {
  std::string value(random.Percent(50) ? random.Below(10) : random.Below(longest - 2), 'P');
  for (int i = random.Between(0, 3); i > 0; --i) value += "\x01 A\xFF"[random.Below(4)];
  return value;
}

void CheckSame(const InvertedList& list, const std::set<ModelEntry>& model) {
  REQUIRE(list.state().entry_count == model.size());
  std::vector<ModelEntry> forward;
  std::vector<ModelEntry> backward;
  InvertedList::Cursor cursor;
  for (cursor.SeekFirst(list); cursor.valid(); cursor.Next()) {
    forward.push_back(Padded(cursor.entry()));
  }
  for (cursor.SeekLast(list); cursor.valid(); cursor.Previous()) {
    backward.push_back(Padded(cursor.entry()));
  }
  REQUIRE(std::equal(forward.begin(), forward.end(), model.begin(), model.end()));
  REQUIRE(std::equal(backward.begin(), backward.end(), model.rbegin(), model.rend()));
}

TEST_CASE("An inverted list keeps values of any length in blank-padded order") {
  Random random(TestSeed());
  const uint32_t longest = GENERATE(12U, 60U, uint32_t{kMaxIndexValue});
  BufferPool pool;
  InvertedList list(pool, {.space = SpaceId{20}});
  std::set<ModelEntry> model;
  for (int i = 0; i < 4000; ++i) {
    const std::string value = RandomValue(random, longest);
    const IndexEntry entry(value, random.Below(2), random.Between(1, 30));
    const ModelEntry padded = Padded(value, entry.occurrence, entry.isn);
    if (random.Percent(75)) {
      REQUIRE(list.Insert(entry) == model.insert(padded).second);
    } else {
      REQUIRE(list.Remove(entry) == (model.erase(padded) == 1));
    }
    if (i % 20 != 0) continue;
    InvertedList::Cursor cursor;
    cursor.SeekFirst(list);
    REQUIRE(cursor.Skip(&entry) == size_t(std::distance(model.begin(), model.lower_bound(padded))));
  }
  CheckSame(list, model);

  const Rabn blocks = list.state().block_count;
  for (const auto& [value, occurrence, isn] : model) REQUIRE(list.Remove({value, occurrence, isn}));
  CheckSame(list, {});
  for (Isn isn = 1; isn < 300; ++isn) list.Insert({"A", 0, isn});
  CHECK(list.state().block_count == std::max<Rabn>(blocks, 3));
}

TEST_CASE("A probe finds those of many ISNs that a value has") {
  Random random(TestSeed());
  // Long values make a deep tree of few entries.
  const std::string prefix(GENERATE(0U, 300U), 'P');
  const Isn highest = GENERATE(3U, 6000U, UINT32_MAX - 1);
  BufferPool pool;
  InvertedList list(pool, {.space = SpaceId{20}});
  std::set<std::tuple<char, uint16_t, Isn>> model;
  std::vector<Isn> used = {1, highest};
  for (int round = 0; round < 300; ++round) {
    const char letter = "AABBBBBBCD"[random.Below(10)];
    const std::string value = prefix + letter;
    const uint16_t occurrence = random.Percent(85) ? 1 : 2;
    std::set<Isn> asked;
    for (uint32_t i = random.Below(IndexProbe::kMaxIsns + 1); i > 0; --i) {
      asked.insert(random.Percent(70) ? used[random.Below(used.size())]
                                      : 1 + random.Below(highest));
    }
    uint64_t expected = 0;
    const std::vector<Isn> isns(asked.begin(), asked.end());
    for (size_t i = 0; i < isns.size(); ++i) {
      expected |= uint64_t{model.count({letter, occurrence, isns[i]})} << i;
    }
    REQUIRE(IndexProbe(list, value, occurrence).Find(isns) == expected);

    // Runs of neighbours, some of them removed, leave leaves uneven and separators without entry.
    const bool adds = round < 200 || random.Percent(30);
    const Isn start = 1 + random.Below(highest);
    for (uint64_t isn = start; isn <= std::min<uint64_t>(highest, uint64_t{start} + 400);
         isn += random.Between(1, adds ? 5 : 1)) {
      used.push_back(isn);
      const IndexEntry entry(value, occurrence, isn);
      if (adds) REQUIRE(list.Insert(entry) == model.emplace(letter, occurrence, isn).second);
      if (!adds) REQUIRE(list.Remove(entry) == (model.erase({letter, occurrence, isn}) == 1));
    }
  }
}

TEST_CASE("Values that collect ascending ISNs fill their blocks") {
  BufferPool pool;
  InvertedList list(pool, {.space = SpaceId{20}});
  constexpr Isn kEntries = 30'000;
  for (Isn isn = 1; isn <= kEntries; ++isn) list.Insert({std::string(1, 'A' + isn % 3), 0, isn});
  const size_t per_block = (kBlockSize - sizeof(IndexBlock::Header)) / sizeof(IndexBlock::Slot);
  CHECK(list.state().block_count < kEntries / per_block * 11 / 10);
}

TEST_CASE("The sorter gives the same order from memory and from runs on disk") {
  Random random(TestSeed());
  IndexSorter sorter(GENERATE(size_t{1} << 24, size_t{20'000}));
  std::set<std::pair<uint16_t, ModelEntry>> model;
  for (Isn isn = 1; isn <= 2000; ++isn) {
    const std::string value = RandomValue(random, 400);
    const auto list = static_cast<uint16_t>(random.Below(3) * 2);
    sorter.Add({list, {value, 0, isn}, isn + 7});
    model.emplace(list, Padded(value, 0, isn));
  }
  IndexSorter::Item item;
  for (const auto& [list, entry] : model) {
    REQUIRE(sorter.Next(&item));
    REQUIRE(
        (item.list == list && Padded(item.entry) == entry && item.origin == item.entry.isn + 7));
  }
  CHECK_FALSE(sorter.Next(&item));
}

DataStorage NewDataStorage(BufferPool& pool) {
  return {pool, {.space = SpaceId{20}, .padding = 5}, {.space = SpaceId{21}}};
}

std::vector<Isn> PhysicalOrder(const DataStorage& data) {
  std::vector<Isn> isns;
  DataStorage::Cursor cursor;
  while (const StoredRecord record = data.Next(cursor)) isns.push_back(record.isn);
  return isns;
}

TEST_CASE("Data Storage keeps records of any size under any ISN") {
  Random random(TestSeed());
  BufferPool pool;
  DataStorage data = NewDataStorage(pool);
  std::map<Isn, std::string> model;
  const std::vector<uint32_t> sizes = {1, 50, 300, 300, 4100, 70'000};
  for (int i = 0; i < 3000; ++i) {
    const Isn isn =
        random.Percent(5) ? 0xFFFFFFFE - random.Below(3) * 1000 : random.Between(1, 600);
    const std::string bytes(random.Below(random.Pick(sizes)), 'a' + i % 26);
    if (!model.contains(isn)) {
      data.Insert(isn, model[isn] = bytes);
    } else if (random.Percent(60)) {
      data.Replace(isn, model[isn] = bytes);
    } else {
      data.Remove(isn);
      model.erase(isn);
    }
    const auto above = model.lower_bound(isn - 1);
    const auto below = model.upper_bound(isn);
    REQUIRE(data.address_converter().AtOrAbove(isn - 1) ==
            (above == model.end() ? 0 : above->first));
    REQUIRE(data.address_converter().AtOrBelow(isn) ==
            (below == model.begin() ? 0 : std::prev(below)->first));
  }
  for (const auto& [isn, bytes] : model) REQUIRE((data.Find(isn).bytes == bytes));
  const std::vector<Isn> order = PhysicalOrder(data);
  CHECK(order.size() == model.size());
  CHECK(std::set(order.begin(), order.end()).size() == model.size());
}

TEST_CASE("A record that outgrows its block moves, and can be put back") {
  BufferPool pool;
  DataStorage data = NewDataStorage(pool);
  const std::string third(1200, 'x');
  for (Isn isn = 1; isn <= 4; ++isn) data.Insert(isn, third);
  const Place place = data.Find(2).place;
  data.Replace(2, third + third);
  CHECK(PhysicalOrder(data) == std::vector<Isn>{1, 3, 4, 2});
  CHECK(data.Replace(2, third, place) == place);
  CHECK(PhysicalOrder(data) == std::vector<Isn>{1, 2, 3, 4});
}

TEST_CASE("A large object is written, cut and read in any pieces") {
  Random random(TestSeed());
  BufferPool pool;
  LargeObjects objects(pool, {.space = SpaceId{20}});
  const LargeObjectId id = objects.NewId();
  std::string model;
  for (int i = 0; i < 300; ++i) {
    const size_t offset = random.Percent(40) ? model.size() : random.Below(model.size() + 1);
    if (random.Percent(15)) {
      objects.Truncate(id, offset);
      model.resize(offset);
    } else {
      const std::string bytes(random.Below(80'000), 'a' + i % 26);
      objects.Write(id, offset, bytes);
      model.replace(offset, bytes.size(), bytes);
    }
    const size_t start = random.Below(model.size() + 1);
    std::string read(100'000, 0);
    read.resize(objects.Read(id, start, read));
    REQUIRE((read == model.substr(start, 100'000)));
    REQUIRE(objects.Length(id, start) == model.size());
    REQUIRE(objects.state().bytes == model.size());
  }
  objects.Truncate(id, 0);
  CHECK(pool.BlockNumbers(SpaceId{20}).empty());
}

}  // namespace
}  // namespace adamini::storage
