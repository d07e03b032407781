#include "nucleus/holds/event_log.h"

#include "fdt/notation/fdt_text.h"
#include "fdt/record/compression.h"
#include "nucleus/users/user.h"

namespace adamini::nucleus {
namespace {

constexpr char kFields[] =
    "1,AA,2,B,FI%1,AB,2,B,FI%1,AC,2,B,FI%1,AD,2,B,FI%1,AE,4,B,FI%1,AF,2,B,FI%1,AG,2,B,FI%"
    "1,AH,8,B,FI%1,AT,8,B,FI%1,AI,8,A,FI%1,AJ,28,A,FI,NV%1,AK,8,A,FI%"
    "1,AM,8,A,FI%1,AN,28,A,FI,NV%1,AO,8,A,FI";

// The mainframe's clock counts 1/4096 microseconds from 1900.
uint64_t StoreClock(Microseconds time) {
  constexpr uint64_t kSecondsFrom1900To1970 = 2'208'988'800;
  return (time + kSecondsFrom1900To1970 * kSecond) << 12;
}

}  // namespace

void EventLog::Add(Event event) {
  event.number = ++last_number_;
  events_.push_back(event);
  if (events_.size() > capacity_) events_.pop_front();
}

const Event* EventLog::Newest(const storage::SessionId& user, uint32_t below) const {
  for (auto event = events_.rbegin(); event != events_.rend(); ++event) {
    if (event->number < below && event->affected.session == user) return &*event;
  }
  return nullptr;
}

const std::shared_ptr<const Schema>& EventLog::schema() {
  static const auto* const schema = new std::shared_ptr<const Schema>(
      std::make_shared<Schema>(fdt::FileDefinition{*fdt::ParseFdt(kFields), {}}, 0, std::nullopt));
  return *schema;
}

std::string EventLog::Compress(const Event& event) {
  fdt::Record record(schema()->fdt());
  int field = 0;
  const uint64_t numbers[] = {1,
                              0,
                              event.database_id,
                              0,
                              static_cast<uint64_t>(event.record.file),
                              static_cast<uint64_t>(Rsp::kHeldByOther),
                              event.subcode,
                              event.record.isn,
                              StoreClock(event.time)};
  for (const uint64_t number : numbers) {
    const uint64_t high_first = __builtin_bswap64(number);
    record.Set(field++, fdt::Shorten(fdt::Format::kBinary, storage::BytesOf(high_first)));
  }
  for (const Event::Party& party : {event.affected, event.causer}) {
    for (const std::string_view text :
         {JobName(), storage::BytesOf(party.session), storage::BytesOf(party.etid)}) {
      record.Set(field++, fdt::Shorten(fdt::Format::kAlpha, text));
    }
  }
  std::string compressed;
  fdt::Compress(record, &compressed);
  return compressed;
}

}  // namespace adamini::nucleus
