// MC, which only the classic control block carries.
#include <cstring>

#include "adabas.h"
#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

constexpr int kMaxSubcommands = 6;
constexpr size_t kHeaderSize = 4;  // The offsets of a shared part and of a table of own parts.
constexpr size_t kValueSize = 3;
constexpr std::string_view kFormat = "AB.";

struct Subcommand {
  std::string_view command;
  RecordId id;
  Value amount;  // For A1.
};

std::string Bytes(uint16_t number) { return {reinterpret_cast<const char*>(&number), 2}; }

std::string Encoded(const Value& amount) {
  std::string bytes;
  Encode(FieldOf(kAmount), amount, 'U', kValueSize, bytes);
  return bytes;
}

std::vector<Subcommand> AnySubcommands(World& world) {
  std::vector<Subcommand> all;
  for (int count = world.random.Between(1, kMaxSubcommands); count > 0; --count) {
    const bool ends = count == 1 && world.random.Percent(40);
    const bool again = !all.empty() && world.random.Percent(40);
    all.push_back({ends ? "ET" : world.random.Pick(std::array{"L1", "L1", "L4", "A1", "A1", "E1"}),
                   again ? all.back().id : world.AnyRecord(), world.generator.ValueOf(kAmount)});
  }
  return all;
}

Request RequestOf(const Subcommand& subcommand) {
  return {.command = subcommand.command, .file = subcommand.id.file};
}

size_t OffsetOfBlock(size_t index) { return kHeaderSize + index * sizeof(CB_PAR); }
size_t OffsetOfValue(size_t count, size_t index) {
  return OffsetOfBlock(count) + 2 * count + index * kValueSize;
}

// The header, the control blocks, the table of offsets, and each subcommand's value.
std::string RecordBuffer(const std::vector<Subcommand>& all) {
  std::string buffer = Bytes(0) + Bytes(OffsetOfBlock(all.size()));
  for (const Subcommand& subcommand : all) {
    CB_PAR block{.cb_isn = subcommand.id.isn};
    subcommand.command.copy(reinterpret_cast<char*>(block.cb_cmd_code), 2);
    CB_SET_FD(&block, kDbid, subcommand.id.file);
    if (subcommand.command != "ET") {
      block.cb_cop1 = 'R';
      block.cb_cop2 = subcommand.command == "A1" ? 'H' : ' ';
      block.cb_fmt_buf_lng = kFormat.size();
      block.cb_rec_buf_lng = kValueSize;
    }
    buffer.append(reinterpret_cast<const char*>(&block), sizeof block);
  }
  for (size_t i = 0; i < all.size(); ++i) buffer += Bytes(OffsetOfValue(all.size(), i));
  for (const Subcommand& subcommand : all) buffer += Encoded(subcommand.amount);
  return buffer;
}

void Follow(World& world, const Subcommand& subcommand, int response, std::string_view value) {
  const RecordId id = subcommand.id;
  world.own_rights().Note(RequestOf(subcommand), response);
  if (subcommand.command == "ET") {
    CheckResponse(response, {});
    world.model.Commit(world.user);
    world.transaction() = {};
    return;
  }
  const Lock lock = subcommand.command == "L1" ? Lock::kNone : Lock::kExclusive;
  CheckResponse(response, world.model.AccessRefusals(world.user, id, lock));
  if (response != kOk) return;
  world.model.Hold(world.user, id, lock);
  if (subcommand.command == "E1") {
    world.Write(id, nullptr);
  } else if (subcommand.command == "A1") {
    Record changed = *world.model.Find(id);
    changed.values[kAmount] = {subcommand.amount};
    world.Write(id, std::make_shared<Record>(std::move(changed)));
  } else {
    CheckEqual(value, Encoded(world.model.Find(id)->values[kAmount][0]), "a subcommand's record");
  }
}

}  // namespace

void MultiCall(World& world) {
  if (!world.own_rights().has_et_logic()) return;
  const std::vector<Subcommand> all = AnySubcommands(world);
  for (const Subcommand& subcommand : all) {
    if (JudgeCall(world.rights, world.user, RequestOf(subcommand)) != std::vector<int>{}) return;
  }
  ReadByIsn(world);  // It leaves this thread with the user's Adabas ID.
  std::string formats = Bytes(kHeaderSize) + Bytes(0) + std::string(kFormat);
  std::string records = RecordBuffer(all);
  CB_PAR block{.cb_cmd_code = {'M', 'C'},
               .cb_isn_quantity = static_cast<uint32_t>(all.size()),
               .cb_fmt_buf_lng = static_cast<uint16_t>(formats.size()),
               .cb_rec_buf_lng = static_cast<uint16_t>(records.size())};
  CB_SET_FD(&block, kDbid, 0);
  adabas(&block, formats.data(), records.data(), nullptr, nullptr, nullptr);
  world.Count({.command = "MC", .isn_quantity = block.cb_isn_quantity, .rb = records},
              {.response = block.cb_return_code});

  for (size_t i = 0; i < all.size(); ++i) {
    CB_PAR done;
    std::memcpy(&done, &records[OffsetOfBlock(i)], sizeof done);
    Follow(world, all[i], done.cb_return_code,
           records.substr(OffsetOfValue(all.size(), i), kValueSize));
    if (done.cb_return_code == kOk) continue;
    CheckResponse(block.cb_return_code, {kSubcommandFailed});
    CheckEqual({reinterpret_cast<const char*>(block.cb_add2), 4},
               Bytes(i + 1) + Bytes(OffsetOfBlock(i)), "Additions 2");
    return;
  }
  CheckResponse(block.cb_return_code, {});
  if (all.back().command == "ET") world.session().first_hold.reset();
}

}  // namespace adamini::simulation
