// Trees deeper, and free lists longer, than those of a small database.
#include <cstdio>
#include <map>

#include "storage/error.h"
#include "storage/lmdb_environment.h"
#include "tests/support/catch.h"
#include "tests/support/lmdb_bytes.h"
#include "tests/support/paths.h"
#include "tests/support/seed.h"

namespace adamini::storage {
namespace {

using Mode = LmdbEnvironment::Mode;
using Blocks = std::map<BlockKey, std::string>;
using testing::Random;

constexpr uint64_t kMapBytes = 64 << 10;

BlockKey AnyKey(Random& random, uint64_t numbers) {
  return {SpaceId{1 + random.Below(3)}, random.Below(numbers)};
}

// Small blocks lie in the leaves, and large ones in overflow pages.
std::string AnyBlock(Random& random, uint32_t large_percent) {
  const uint32_t size =
      random.Percent(large_percent) ? random.Between(2000, 9000) : random.Between(24, 120);
  std::string block(size, 'x');
  Put(block.data(), BlockHeader{.size = size});
  Put(&block[sizeof(BlockHeader)], random.Next());
  return block;
}

struct Shape {
  uint64_t numbers;
  int updates;
  uint32_t large_percent;
};

void WriteSome(LmdbEnvironment& environment, Random& random, Shape shape, Blocks& blocks) {
  std::vector<SpaceId> dropped;
  if (random.Percent(15)) dropped.push_back(AnyKey(random, 1).space);
  std::erase_if(blocks, [&](const auto& block) {
    return !dropped.empty() && block.first.space == dropped[0];
  });
  Blocks changed;
  for (int i = 0; i < shape.updates; ++i) {
    changed[AnyKey(random, shape.numbers)] =
        random.Percent(20) ? "" : AnyBlock(random, shape.large_percent);
  }
  std::vector<LmdbEnvironment::Update> updates;
  for (const auto& [key, block] : changed) {
    updates.push_back({key, block.empty() ? nullptr : block.data()});
    blocks.erase(key);
    if (!block.empty()) blocks[key] = block;
  }
  environment.Write(dropped, updates);
}

bool ReadsAs(const LmdbEnvironment& environment, BlockKey key, const Blocks& blocks) {
  const char* found = environment.Find(key);
  const auto expected = blocks.find(key);
  if (found == nullptr || expected == blocks.end())
    return found == nullptr && expected == blocks.end();
  return BlockContent(found) == BlockContent(expected->second.data());
}

// Each key is tried on its own: damage that one read reports must not mislead another.
bool AnyReadIsRefused(const LmdbEnvironment& environment, const Blocks& blocks) {
  bool refused = false;
  for (const auto& [key, block] : blocks) {
    try {
      if (!ReadsAs(environment, key, blocks))
        FAIL("block " << key.number << " is wrong or missing");
    } catch (const Error& error) {
      refused = true;
    }
  }
  return refused;
}

// Never a meta page's last word, its transaction number: a change there may select the state
// before, which only the protection log can tell.
size_t AnyByte(Random& random, const std::vector<size_t>& structure) {
  constexpr size_t kMeta = testing::kLmdbMetaSize;
  if (random.Percent(10)) return structure[random.Below(2) * kMeta + random.Below(kMeta - 8)];
  return structure[2 * kMeta + random.Below(structure.size() - 2 * kMeta)];
}

TEST_CASE("Whatever LMDB writes passes the page check") {
  Random random(testing::TestSeed());
  const Shape shape = GENERATE(Shape{20, 5, 50}, Shape{600, 700, 60}, Shape{6000, 5000, 1});
  const testing::TempDir folder;
  Blocks blocks;
  for (int round = 0; round < 6; ++round) {
    LmdbEnvironment environment(folder / "data.mdb", round == 0 ? Mode::kCreate : Mode::kWrite,
                                kMapBytes);
    for (int i = 0; i < 200; ++i)
      REQUIRE(ReadsAs(environment, AnyKey(random, shape.numbers), blocks));
    environment.CheckStructure();
    for (int i = random.Between(1, 2); i > 0; --i) WriteSome(environment, random, shape, blocks);
    environment.CheckStructure();
  }
}

TEST_CASE("A flipped bit in LMDB's own pages never crashes or misleads") {
  Random random(testing::TestSeed());
  constexpr Shape kShape{150, 120, 15};
  const testing::TempDir folder;
  const std::string path = folder / "data.mdb";
  Blocks blocks;
  {
    LmdbEnvironment environment(path, Mode::kCreate, kMapBytes);
    for (int i = 0; i < 6; ++i) WriteSome(environment, random, kShape, blocks);
    environment.Trim();
  }
  const std::string sound = testing::ReadFile(path);
  const std::vector<size_t> structure = testing::LmdbStructureBytes(sound);
  unsigned reported = 0;
  const uint64_t flips = testing::NumberFromEnvironment("ADAMINI_TEST_FLIPS", 150);
  for (uint64_t flip = 0; flip < flips; ++flip) {
    const size_t byte = AnyByte(random, structure);
    std::string damaged = sound;
    damaged[byte] = static_cast<char>(damaged[byte] ^ 1 << random.Below(8));
    INFO("byte " << byte << " is " << int{damaged[byte]} << " for " << int{sound[byte]});
    folder.Write("data.mdb", damaged);
    bool refused = false;
    try {
      LmdbEnvironment environment(path, Mode::kWrite, kMapBytes);
      refused = AnyReadIsRefused(environment, blocks);
      if (refused) CHECK_THROWS_AS(environment.CheckStructure(), Error);
      Blocks changed = blocks;
      WriteSome(environment, random, kShape, changed);
      if (!refused) CHECK_FALSE(AnyReadIsRefused(environment, changed));
    } catch (const Error& error) {
      CHECK(error.kind() == Error::Kind::kDamaged);
      refused = true;
    }
    reported += refused;
  }
  std::printf("%u of %s flips were reported\n", reported, std::to_string(flips).c_str());
  CHECK(reported > 0);
}

}  // namespace
}  // namespace adamini::storage
