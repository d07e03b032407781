// L1 to L6 and L9.
#include <algorithm>

#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

using testing::Cid;

constexpr std::array kLogicalFields = {kKey,   kAmount,   kName,    kBalance, kTags,
                                       kTitle, kInitials, kNameKey, kTagName, kBonus};
constexpr std::array kHistogramFields = {kKey,   kAmount,   kName,    kBalance, kTags,     kGrade,
                                         kTitle, kInitials, kNameKey, kTagName, kCodeName, kBonus};

struct IndexEntry {
  const Value* value = nullptr;
  uint32_t tiebreak = 0;
  uint32_t records = 0;
  Isn lowest_isn = 0;
};

// The entry that follows the sequence's position, found by looking at every value of the file.
IndexEntry NextEntry(const File& file, const IndexSequence& sequence, bool by_isn) {
  const Field& field = FieldOf(sequence.field);
  const auto compare = [&](const Value& a, uint32_t a_tie, const Value& b, uint32_t b_tie) {
    const auto order = std::tie(a, a_tie) <=> std::tie(b, b_tie);
    return sequence.descending ? 0 <=> order : order;
  };
  IndexEntry best;
  Isn counted = 0;
  for (const auto& [isn, record] : file.records) {
    uint32_t occurrence = 0;
    for (const Value& value : record->values[sequence.field]) {
      if (field.Has(kPeriodic)) ++occurrence;
      const uint32_t tie = by_isn ? isn : occurrence;
      if (!IsFindable(field, value)) continue;
      const auto order = best.value == nullptr ? std::strong_ordering::less
                                               : compare(value, tie, *best.value, best.tiebreak);
      if (order > 0 || !sequence.range.Contains(value)) continue;
      const auto& position = sequence.position;
      if (position && compare(value, tie, position->first, position->second) <= 0) continue;
      if (order < 0) best = {&value, tie, 0, isn};
      if (order < 0 || counted != isn) ++best.records;
      counted = isn;
    }
  }
  return best;
}

IndexSequence StartSequence(World& world, FieldId field) {
  IndexSequence sequence{
      .file = world.AnyFile(), .field = field, .descending = world.random.Percent(40)};
  sequence.add1 = FieldOf(field).name;
  SearchWriter writer(world.random, world.generator, world.model.file(sequence.file));
  switch (world.random.Below(4)) {
    case 0:
      return sequence;
    case 1:
      sequence.range = writer.Comparison(field, 0, "");
      (sequence.descending ? sequence.range.low : sequence.range.high).reset();
      break;
    case 2:
      sequence.range =
          writer.Comparison(field, 0, world.random.Pick(std::array{"GE", "GT", "LE", "LT"}));
      break;
    default:
      sequence.range = writer.FromTo(field, 0, /*may_exclude_ends=*/true);
  }
  sequence.sb = writer.sb();
  sequence.vb = writer.vb();
  return sequence;
}

// Makes the next call of a sequence. `check` says whether the entry was delivered.
Reply Advance(World& world, std::optional<IndexSequence>& slot, Request request, ReadMode mode,
              const std::function<bool(const Fetched&, const IndexEntry&)>& check) {
  IndexSequence& sequence = *slot;
  const bool may_turn = mode.multifetch == 0 || world.dialect.multifetch_turns_round;
  if (may_turn && sequence.sb.empty() && sequence.position && world.random.Percent(5)) {
    sequence.descending = !sequence.descending;
  }
  request.file = sequence.file;
  request.add1 = sequence.add1;
  request.sb = sequence.sb;
  request.vb = sequence.vb;
  bool ended = false;
  const Reply reply =
      world.Fetch(request, sequence.descending ? 'D' : 'A', mode, [&](const Fetched& fetched) {
        const IndexEntry entry =
            NextEntry(world.model.file(sequence.file), sequence, request.command != "L9");
        ended = entry.value == nullptr;
        if (ended) return CheckResponse(fetched.response, {kEnd});
        if (check(fetched, entry)) sequence.position = {*entry.value, entry.tiebreak};
      });
  sequence.add1 = reply.add1;
  if (ended) slot.reset();
  return reply;
}

// Physical order is the database's choice. What is certain: a record that nobody touches during
// the sequence comes exactly once.
bool IsUntouched(const File& file, const PhysicalSequence& sequence, Isn isn) {
  return file.last_change.at(isn) <= sequence.changes_at_start;
}

void CheckPhysicalRefusal(World& world, const PhysicalSequence& sequence, Lock lock, int response) {
  const File& file = world.model.file(sequence.file);
  bool justified = response == kEnd;
  for (const auto& [isn, record] : file.records) {
    const bool untouched = IsUntouched(file, sequence, isn);
    if (untouched && sequence.seen.contains(isn)) continue;
    Check(response != kEnd || !untouched, "a physical sequence reads every untouched record");
    const std::vector<int> refusals =
        world.model.HoldRefusals(world.user, {sequence.file, isn}, lock);
    justified |= std::count(refusals.begin(), refusals.end(), response) > 0;
  }
  Check(justified, "some record justifies the response");
}

}  // namespace

void ReadByIsn(World& world) {
  const RecordId id = world.AnyRecord();
  ReadMode mode = world.AnyReadMode();
  mode.multifetch = 0;
  const ReadFormat format =
      world.random.Percent(20) ? world.generator.Format(30) : world.random.Pick(world.formats);
  const Request request{.command = mode.lock == Lock::kNone ? "L1" : "L4",
                        .file = id.file,
                        .isn = id.isn,
                        .fb = format.text};
  world.Fetch(request, ' ', mode, [&](const Fetched& fetched) {
    if (world.model.Find(id) != nullptr) {
      world.CheckRecord(fetched, id, mode, format);
    } else {
      CheckResponse(fetched.response, world.model.AccessRefusals(world.user, id, mode.lock));
    }
  });
}

void ReadWithoutIndicator(World& world) {
  const RecordId id = world.AnyRecord();
  const RecordPtr record = world.model.Find(id);
  if (record == nullptr) return;
  world.Try({.command = "L1", .file = id.file, .isn = id.isn, .fb = "AN."},
            record->values[kBonus].empty() ? std::vector<int>{kNoConversion} : std::vector<int>{});
}

void ReadInIsnOrder(World& world) {
  RecordId from = world.AnyRecord();
  const ReadMode mode = world.AnyReadMode();
  const char option = world.random.Pick(std::array{'I', 'J', 'K'});
  const Isn through = option == 'K' ? from.isn + world.random.Below(20) : 0;
  const ReadFormat& format = world.random.Pick(world.formats);
  const auto& records = world.model.file(from.file).records;
  const Request request{.command = mode.lock == Lock::kNone ? "L1" : "L4",
                        .file = from.file,
                        .isn = from.isn,
                        .isn_quantity = through,
                        .fb = format.text};
  world.Fetch(request, option, mode, [&](const Fetched& fetched) {
    auto next = option == 'J' ? records.upper_bound(from.isn) : records.lower_bound(from.isn);
    if (option == 'J') next = next == records.begin() ? records.end() : std::prev(next);
    if (next == records.end() || (option == 'K' && next->first > through)) {
      return CheckResponse(fetched.response, {kEnd});
    }
    world.CheckRecord(fetched, {from.file, next->first}, mode, format);
    from.isn = option == 'J' ? next->first - 1 : next->first + 1;
  });
}

void ReadPhysical(World& world) {
  std::optional<PhysicalSequence>& sequence = world.session().physical;
  if (!sequence) sequence = {world.AnyFile(), world.model.changes(), {}};
  const uint32_t cid = Cid("PHY0") + (sequence->file << 24);
  const ReadMode mode = world.AnyReadMode(cid);
  const ReadFormat& format = world.FormatOf(cid);
  const Request request{.command = mode.lock == Lock::kNone ? "L2" : "L5",
                        .file = sequence->file,
                        .cid = cid,
                        .fb = format.text};
  world.Fetch(request, ' ', mode, [&](const Fetched& fetched) {
    if (fetched.response != kOk) {
      CheckPhysicalRefusal(world, *sequence, mode.lock, fetched.response);
      if (fetched.response == kEnd) sequence.reset();
      return;
    }
    world.CheckRecord(fetched, {request.file, fetched.isn}, mode, format);
    Check(sequence->seen.insert(fetched.isn).second ||
              !IsUntouched(world.model.file(request.file), *sequence, fetched.isn),
          "a physical sequence reads an untouched record only once");
  });
}

void ReadLogical(World& world) {
  std::optional<IndexSequence>& sequence = world.session().logical;
  if (!sequence) sequence = StartSequence(world, world.random.Pick(kLogicalFields));
  const uint32_t file = sequence->file;
  const uint32_t cid = Cid("LOG2") + (file << 24);
  const ReadMode mode = world.AnyReadMode(cid);
  const ReadFormat& format = world.FormatOf(cid);
  Advance(world, sequence,
          {.command = mode.lock == Lock::kNone ? "L3" : "L6", .cid = cid, .fb = format.text}, mode,
          [&](const Fetched& fetched, const IndexEntry& entry) {
            return world.CheckRecord(fetched, {file, entry.tiebreak}, mode, format);
          });
}

void ReadHistogram(World& world) {
  std::optional<IndexSequence>& sequence = world.session().histogram;
  if (!sequence) sequence = StartSequence(world, world.random.Pick(kHistogramFields));
  const Field& field = FieldOf(sequence->field);
  const uint32_t cid = Cid("HI0A") + (sequence->file << 16) + (sequence->field << 24);
  const std::string fb = std::string(field.name) + (field.length == 0 ? ",1144,A." : ".");
  Isn lowest_isn = 0;
  const Reply reply =
      Advance(world, sequence, {.command = "L9", .cid = cid, .fb = fb},
              {.multifetch = world.AnyReadMode().multifetch},
              [&](const Fetched& fetched, const IndexEntry& entry) {
                std::string expected;
                Encode(field, *entry.value, field.format, field.length == 0 ? 1144 : field.length,
                       expected, world.dialect.packed_plus);
                if (lowest_isn == 0) lowest_isn = entry.lowest_isn;
                CheckResponse(fetched.response, {});
                CheckEqual(fetched.bytes, expected, "the value");
                CheckEqual(fetched.isn, entry.tiebreak, "the occurrence");
                CheckEqual(fetched.quantity, entry.records, "the number of records");
                return true;
              });
  if (world.dialect.histogram_has_lowest_isn && lowest_isn != 0 && reply.entries.empty()) {
    CheckEqual(reply.isn_lower_limit, lowest_isn, "the lowest ISN");
  }
}

void ReleaseSequences(World& world) {
  world.Do({.command = "RC"});
  Session& session = world.session();
  world.transaction().sequence_holds.clear();
  session.lists.clear();
  session.physical.reset();
  session.logical.reset();
  session.histogram.reset();
}

void ReadEverything(World& world) {
  const ReadFormat& format = world.formats[0];
  for (uint32_t file : {kPlainFile, kReusingFile}) {
    Request request{.command = "L1", .file = file, .isn = 1, .options = " I", .fb = format.text};
    for (const auto& [isn, record] : world.model.file(file).records) {
      const Reply reply = world.Do(request);
      CheckEqual(reply.isn, isn, "the ISN");
      CheckEqual(reply.rb, format.Render(*record), "the record");
      request.isn = isn + 1;
    }
    world.Try(request, {kEnd});
  }
}

}  // namespace adamini::simulation
