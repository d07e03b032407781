// S1, S2, S4, S5, S8, S9, and reading through the lists that they leave.
#include <algorithm>
#include <iterator>

#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

constexpr std::array kSortFields = {kKey, kAmount, kName, kBalance, kTags, kInitials};
constexpr size_t kRoomForAll = 2048;

// A format stays under its command ID, so each file has its own IDs.
uint32_t AnyListId(World& world, uint32_t file) {
  return testing::Cid("LS00") + (file << 16) + (world.random.Below(4) << 24);
}

std::string TextOf(uint32_t cid) { return {reinterpret_cast<const char*>(&cid), sizeof cid}; }

size_t AnyRoom(World& world) {
  return world.random.Pick(std::array<size_t, 6>{0, 0, 1, 3, 10, kRoomForAll});
}

// One of the user's lists, or null.
std::pair<const uint32_t, IsnList>* AnyList(World& world) {
  auto& lists = world.session().lists;
  return lists.empty() ? nullptr : &*std::next(lists.begin(), world.random.Below(lists.size()));
}

std::vector<NamedList> Operands(World& world, uint32_t file, uint32_t except) {
  std::vector<NamedList> operands;
  for (const auto& [cid, list] : world.session().lists) {
    if (list.file == file && list.saved && list.in_isn_order && cid != except) {
      operands.push_back({cid, &list.isns});
    }
  }
  return operands;
}

Isns Part(const Isns& isns, size_t from, size_t count) {
  return {isns.data() + from, isns.data() + std::min(isns.size(), from + count)};
}

// Picks sort descriptors, sorts by them and returns Additions 1. A MU field counts as its lowest
// value, and ties stay in ISN order.
std::string SortByValues(World& world, IsnList& list, bool descending) {
  std::vector<FieldId> keys;
  std::string names;
  do {
    const FieldId key = world.random.Pick(kSortFields);
    if (std::count(keys.begin(), keys.end(), key) > 0) break;
    keys.push_back(key);
    names += FieldOf(key).name;
  } while (keys.size() < world.dialect.sort_keys && world.random.Percent(50));
  const Value null;
  std::vector<std::pair<std::array<const Value*, 4>, Isn>> rows;
  for (Isn isn : list.isns) {
    rows.push_back({{&null, &null, &null, &null}, isn});
    const Record& record = *world.model.file(list.file).records.at(isn);
    for (size_t i = 0; i < keys.size(); ++i) {
      const std::vector<Value>& values = record.values[keys[i]];
      if (!values.empty()) rows.back().first[i] = &*std::min_element(values.begin(), values.end());
    }
  }
  std::sort(rows.begin(), rows.end(), [&](const auto& a, const auto& b) {
    for (size_t i = 0; i < keys.size(); ++i) {
      const auto order = *a.first[i] <=> *b.first[i];
      if (order != 0) return (order < 0) != descending;
    }
    return a.second < b.second;
  });
  for (size_t i = 0; i < rows.size(); ++i) list.isns[i] = rows[i].second;
  list.in_isn_order = false;
  return names;
}

bool AllExist(World& world, const IsnList& list) {
  const auto& records = world.model.file(list.file).records;
  return std::all_of(list.isns.begin(), list.isns.end(),
                     [&](Isn isn) { return records.contains(isn); });
}

// Checks the first reply about a new list, and keeps what the nucleus must keep.
void CheckNewList(World& world, const Request& request, const Reply& reply, IsnList list) {
  CheckEqual(reply.isns, Part(list.isns, 0, request.isn_room), "the ISN buffer");
  CheckEqual(reply.isn_quantity, list.isns.size(), "the ISN quantity");
  CheckEqual(reply.isn, list.isns.empty() ? 0 : list.isns[0], "the first ISN");
  list.next = reply.isns.size();
  if (request.cid != 0 && (list.saved || reply.isns.size() < list.isns.size())) {
    world.session().lists[request.cid] = std::move(list);
  }
}

// A command ID without a list, for a result.
uint32_t FreeListId(World& world, uint32_t file) {
  const uint32_t cid = AnyListId(world, file);
  if (world.session().lists.erase(cid) > 0) world.Do({.command = "RC", .cid = cid});
  world.EndSequenceHold(cid);
  return cid;
}

}  // namespace

void Find(World& world) {
  IsnList list{.file = world.AnyFile()};
  Request request{.command = "S1", .file = list.file, .isn_room = AnyRoom(world)};
  if (world.random.Percent(60)) request.cid = FreeListId(world, list.file);
  list.saved = request.cid != 0 && world.random.Percent(50);
  SearchWriter writer(world.random, world.generator, world.model.file(list.file));
  list.isns = Criterion(world.random, writer, Operands(world, list.file, request.cid))
                  .Select(world.model.file(list.file));
  if (request.cid == 0 && world.random.Percent(30)) {
    request.isn_lower_limit = world.AnyRecord().isn;
    std::erase_if(list.isns, [&](Isn isn) { return isn <= request.isn_lower_limit; });
  }
  std::string options = list.saved ? "H " : "  ";
  std::string add1;
  ReadMode mode;
  const bool all_exist = AllExist(world, list);
  if (all_exist && world.random.Percent(20)) {
    request.command = "S2";
    if (world.random.Percent(40)) options[1] = 'D';
    add1 = SortByValues(world, list, options[1] == 'D');
  } else if (all_exist && !list.saved && world.random.Percent(25)) {
    request.command = "S4";
    options[0] = 'R';
    mode = world.AnyReadMode();
    mode.lock = mode.lock == Lock::kShared ? Lock::kShared : Lock::kExclusive;
    options += mode.lifetime;
  }
  const ReadFormat& format = world.FormatOf(request.cid);
  const std::string sb = writer.sb();
  request.options = options;
  request.add1 = add1;
  request.fb = all_exist && world.random.Percent(30) ? std::string_view(format.text) : "";
  request.sb = sb;
  request.vb = writer.vb();
  const RecordId first{list.file, list.isns.empty() ? 0 : list.isns[0]};
  if (first.isn == 0) mode = {};
  Reply reply;
  if (!world.Try(request, world.model.HoldRefusals(world.user, first, mode.lock), &reply)) return;
  CheckNewList(world, request, reply, std::move(list));
  world.Hold(first, mode);
  if (first.isn != 0 && !request.fb.empty()) {
    CheckEqual(reply.rb, format.Render(*world.model.Find(first)), "the first record");
  }
}

// It asks to release the command ID's list first, and must not even do that.
void FindWithBadBuffer(World& world) {
  const uint32_t file = world.AnyFile();
  world.Try({.command = "S1",
             .file = file,
             .cid = AnyListId(world, file),
             .options = "HI",
             .sb = "AB,D,ZZ.",
             .vb = "001002"},
            {kBadSearch});
}

// Linux does not know the command, and on a mainframe the files would have to be coupled.
void FindCoupled(World& world) {
  world.Try({.command = "S5", .file = kPlainFile, .isn = 1, .add1 = {"\2\0", 2}},
            {kBadCommand, kBadFile});
}

void ContinueList(World& world) {
  auto* entry = AnyList(world);
  if (entry == nullptr || entry->second.isns.empty()) return;
  auto& [cid, list] = *entry;
  // No source says whether this is the next read that ends a hold by option Q.
  if (world.transaction().sequence_holds.contains(cid)) return;
  Request request{.command = "S1",
                  .file = list.file,
                  .cid = cid,
                  .sb = "AB.",
                  .vb = "001",
                  .isn_room = 1 + AnyRoom(world)};
  size_t from = list.next.value_or(0);
  if (list.saved) {
    from = world.random.Below(list.isns.size());
    request.isn_lower_limit = from == 0 ? 0 : list.isns[from - 1];
  } else if (from == list.isns.size() || list.isns.size() == 1) {
    return;  // No source says whether a lone hit that was read counts as handed out.
  }
  const Reply reply = world.Do(request);
  const Isns expected = Part(list.isns, from, request.isn_room);
  CheckEqual(reply.isns, expected, "the ISN buffer");
  CheckEqual(reply.isn_quantity, list.saved && from == 0 ? list.isns.size() : expected.size(),
             "the ISN quantity");
  list.next = from + expected.size();
  if (!list.saved && list.next == list.isns.size()) world.session().lists.erase(request.cid);
}

void GetNext(World& world) {
  auto* entry = AnyList(world);
  if (entry == nullptr || !entry->second.next) return;
  IsnList& list = entry->second;
  const ReadMode mode = world.AnyReadMode(entry->first);
  const ReadFormat& format = world.FormatOf(entry->first);
  const Request request{.command = mode.lock == Lock::kNone ? "L1" : "L4",
                        .file = list.file,
                        .cid = entry->first,
                        .fb = format.text};
  world.Fetch(request, 'N', mode, [&](const Fetched& fetched) {
    for (size_t next = *list.next; next < list.isns.size(); ++next) {
      const RecordId id{list.file, list.isns[next]};
      const std::vector<int> refusals = world.model.HoldRefusals(world.user, id, mode.lock);
      // A deleted record is skipped, unless its hold is refused: the deletion may be undone.
      if (!world.model.Find(id) &&
          std::count(refusals.begin(), refusals.end(), fetched.response) == 0) {
        continue;
      }
      if (world.CheckRecord(fetched, id, mode, format)) list.next = next + 1;
      return;
    }
    CheckResponse(fetched.response, {kEnd});
    list.next.reset();
  });
  if (!list.saved && !list.next) {
    world.session().lists.erase(request.cid);
    world.Try({.command = "L1",
               .file = request.file,
               .cid = request.cid,
               .options = " N",
               .fb = format.text},
              {kBadCommandId});
  }
}

void CombineLists(World& world) {
  IsnList result{.file = world.AnyFile(), .saved = world.random.Percent(60)};
  const uint32_t cid = FreeListId(world, result.file);
  const std::vector<NamedList> operands = Operands(world, result.file, cid);
  if (operands.empty()) return;
  const NamedList first = world.random.Pick(operands);
  const NamedList second = world.random.Pick(operands);
  const char operation = world.random.Pick(std::array{'D', 'O', 'N'});
  std::map<Isn, int> membership;
  for (Isn isn : *first.isns) membership[isn] |= 1;
  for (Isn isn : *second.isns) membership[isn] |= 2;
  for (const auto& [isn, lists] : membership) {
    if (operation == 'O' || lists == (operation == 'D' ? 3 : 1)) result.isns.push_back(isn);
  }
  const std::string options = {result.saved ? 'H' : ' ', operation};
  const std::string add1 = TextOf(first.cid) + TextOf(second.cid);
  const Request request{.command = "S8",
                        .file = result.file,
                        .cid = cid,
                        .options = options,
                        .add1 = add1,
                        .isn_room = AnyRoom(world)};
  CheckNewList(world, request, world.Do(request), std::move(result));
}

void SortList(World& world) {
  const auto* entry = AnyList(world);
  if (entry == nullptr || !entry->second.saved || !AllExist(world, entry->second)) return;
  const uint32_t input = entry->first;
  IsnList result{entry->second.file, entry->second.isns, world.random.Percent(60)};
  const uint32_t cid = FreeListId(world, result.file);
  if (cid == input) return;
  std::sort(result.isns.begin(), result.isns.end());
  const bool by_isn = world.random.Percent(30);
  const bool descending = !by_isn && world.random.Percent(40);
  const std::string add1 = by_isn ? "ISN" : SortByValues(world, result, descending);
  const std::string options = {result.saved ? 'H' : ' ', descending ? 'D' : ' '};
  const std::string add4 = TextOf(input);
  const Request request{.command = "S9",
                        .file = result.file,
                        .cid = cid,
                        .options = options,
                        .add1 = add1,
                        .add4 = add4,
                        .isn_room = AnyRoom(world)};
  CheckNewList(world, request, world.Do(request), std::move(result));
}

}  // namespace adamini::simulation
