// The pool's snapshots, and what a store recovers. Destroying a store without Close() is a crash.
#include "storage/store.h"

#include <optional>

#include "storage/pool/space.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"

namespace adamini::storage {
namespace {

using Catch::Matchers::Predicate;

constexpr FileNumber kFile{7};

TEST_CASE("Snapshots can be restored in any order, and name what differs") {
  BufferPool pool;
  Space space(pool, SpaceId{20}, 0);
  const auto letters = [&] { return std::string{space.ReadBlock(1)[99], space.ReadBlock(2)[99]}; };
  space.CreateBlock(1)[99] = 'a';
  space.CreateBlock(2)[99] = 'a';
  const BufferPool::Snapshot base = pool.TakeSnapshot();
  space.ChangeBlock(1)[99] = 'b';
  const BufferPool::Snapshot left = pool.TakeSnapshot();
  space.ChangeBlock(1)[99] = 'x';
  pool.Restore(base);
  CHECK(letters() == "aa");
  space.ChangeBlock(2)[99] = 'c';
  const BufferPool::Snapshot right = pool.TakeSnapshot();
  CHECK(pool.ChangedSince(base) == std::vector<BlockKey>{{SpaceId{20}, 2}});
  CHECK(pool.ChangedSince(left).size() == 2);
  pool.Restore(left);
  CHECK(letters() == "ba");
  pool.Restore(right);
  CHECK(letters() == "ac");
}

TEST_CASE("A long chain of snapshots is freed without recursion") {
  BufferPool pool;
  const std::weak_ptr<const BufferPool::Layer> first = pool.TakeSnapshot();
  for (int i = 0; i < 100'000; ++i) {
    pool.Erase({SpaceId{20}, 1});
    pool.TakeSnapshot();
  }
  pool.Restore(nullptr);
  CHECK(first.expired());
}

class Fixture {
 protected:
  Fixture() {
    Open(Store::Mode::kCreate);
    store->InstallFile(kFile, store->NewFile({std::make_shared<std::string>("definition")}));
    store->Flush();
  }

  void Open(Store::Mode mode) {
    store.reset();
    store.emplace(mode, directory.path(), StoreOptions{.map_bytes = 1}, 0);
  }
  void Add(ChangeList& changes, Isn isn, std::string_view bytes) {
    changes.Add({.kind = Change::Kind::kAdd, .file = kFile, .isn = isn, .after = bytes});
    store->FindFile(kFile)->Redo(changes.Last());
  }
  void Commit(ChangeList& changes) {
    store->AwaitSync(store->Log({.changes = changes.Since(0)}));
    changes.Truncate(0);
  }
  std::string Read(Isn isn) { return std::string(store->FindFile(kFile)->data().Find(isn).bytes); }
  void FlipByteOf(std::string_view text) {
    DiskFile log(directory / "protection.log", DiskFile::Mode::kWrite);
    log.Write(testing::ReadFile(log.path()).find(text), "?");
  }

  testing::TempDir directory;
  std::optional<Store> store;
};

TEST_CASE_METHOD(Fixture, "An autorestart keeps what was committed, also across a flush") {
  ChangeList open, late;
  store->Watch(&open);
  store->Watch(&late);
  Add(open, 1, "never committed");
  Add(late, 2, "before the flush");
  store->Flush();
  Add(late, 3, "after the flush");
  Commit(late);
  Open(GENERATE(Store::Mode::kDurable, Store::Mode::kScratch));
  CHECK(Read(1).empty());
  CHECK(Read(2) == "before the flush");
  CHECK(Read(3) == "after the flush");
  CHECK(store->FindFile(kFile)->record_count() == 2);
}

TEST_CASE_METHOD(Fixture, "A bad last entry ends the log, and a bad earlier one is damage") {
  ChangeList changes;
  Add(changes, 1, "first record");
  Commit(changes);
  Add(changes, 2, "second record");
  Commit(changes);
  store.reset();
  SECTION("last") {
    FlipByteOf("second record");
    Open(Store::Mode::kDurable);
    CHECK(Read(1) == "first record");
    CHECK(Read(2).empty());
  }
  SECTION("earlier") {
    FlipByteOf("first record");
    CHECK_THROWS_MATCHES(Open(Store::Mode::kDurable), Error, Predicate<Error>([](const Error& e) {
                           return e.kind() == Error::Kind::kDamaged;
                         }));
  }
}

TEST_CASE_METHOD(Fixture, "A file that was never installed leaves no blocks after a crash") {
  File built = store->NewFile({std::make_shared<std::string>("other")});
  for (Isn isn = 1; isn <= 200; ++isn) built.AddRecord(isn, std::string(3000, 'x'));
  store->Flush();
  const SpaceId space = built.data().state().space;
  REQUIRE(store->pool().BlockNumbers(space).size() == 200);
  Open(Store::Mode::kDurable);
  CHECK(store->pool().BlockNumbers(space).empty());
}

}  // namespace
}  // namespace adamini::storage
