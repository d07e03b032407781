#include "api/trace/transcriber.h"

#include <algorithm>

#include "nucleus/call.h"

namespace adamini::trace {
namespace {

using nucleus::IsBlank;
using script::BufferInfo;
using script::Field;
using script::FieldInfo;
using script::Fields;
using script::Value;

bool IsZero(const Value& value) {
  return value.number == 0 && value.gaps.empty() &&
         value.bytes.find_first_not_of('\0') == std::string::npos;
}

const BufferInfo& InfoOf(const Buffer& buffer) {
  return *std::ranges::find(script::kBuffers, buffer.type, &BufferInfo::type);
}

void DropIfEmpty(Field field, Fields& fields) {
  if (std::ranges::all_of(fields.Get(field), &std::string::empty, &Value::bytes))
    fields.Erase(field);
}

// The fields that are part of a command's answer even where they have not changed.
bool IsAnswer(Field field, std::string_view command) {
  if (field == Field::kIsn) return command[0] == 'L' ? command != "LF" : command[0] == 'S';
  if (field == Field::kIsq) return command[0] == 'S' || command == "L9";
  return (field == Field::kCid || field == Field::kAdd2) && command == "RE";
}

void AddBuffers(const std::vector<Buffer>& buffers, Fields& call) {
  for (const Buffer& buffer : buffers) {
    call.Add(InfoOf(buffer).data, {.bytes = std::string(buffer.data, buffer.data + buffer.sent)});
    call.Add(InfoOf(buffer).length, {.number = buffer.size});
  }
  // Without any, a script's call would get a record buffer of the default length.
  if (call.Has(Field::kFb) && !call.Has(Field::kRbl)) call.Add(Field::kRbl);
  const auto is_full = [](const Value& data, const Value& length) {
    return data.bytes.size() == length.number;
  };
  for (const BufferInfo& info : script::kBuffers) {
    DropIfEmpty(info.data, call);
    if (std::ranges::equal(call.Get(info.data), call.Get(info.length), is_full))
      call.Erase(info.length);
  }
}

}  // namespace

Fields Transcriber::CallOf(const RawCall& raw) {
  Fields call = script::ReadControlBlock(raw.control_block, raw.interface, FieldInfo::kIn);
  call.Set(Field::kFile, {.number = raw.file});
  Value& password = call.all()[Field::kAdd3][0];
  if (!IsBlank(password.bytes)) Mask(password);
  // S9 has a command ID where other commands have the cipher code.
  Value& code = call.all()[Field::kAdd4][0];
  const bool names_list = call.Bytes(Field::kCmd) == "S9" && !secrets_.contains(code.bytes) &&
                          IsBlank(code.bytes.substr(sizeof(nucleus::CommandId), 1));
  if (!names_list && !IsBlank(code.bytes.substr(0, script::kBlankedCipherBytes))) Mask(code);
  std::erase_if(call.all(), [](const auto& entry) {
    const auto& [field, values] = entry;
    return script::InfoOf(field).per_segment() || field == Field::kAdd2 ||
           (IsZero(values[0]) && field != Field::kCmd);
  });
  call.Set(Field::kDbid, {.number = raw.dbid});
  AddBuffers(raw.buffers, call);
  return call;
}

Fields Transcriber::ResultOf(const RawCall& raw, const Fields& call) {
  const Fields returned =
      script::ReadControlBlock(raw.control_block, raw.interface, FieldInfo::kOut);
  const bool failed = returned.Number(Field::kRsp) != 0;
  Fields result;
  for (const Field field : {Field::kRsp, Field::kSub, Field::kErrorField}) {
    if (failed && !IsZero(returned.Get(field)[0])) result.Set(field, returned.Get(field)[0]);
  }
  for (const Field field :
       {Field::kCid, Field::kIsn, Field::kIsl, Field::kIsq, Field::kAdd1, Field::kAdd2}) {
    const Value& value = returned.Get(field)[0];
    const bool changed =
        call.Has(field) ? value != call.Get(field)[0] : field != Field::kAdd2 && !IsZero(value);
    if (changed || (!failed && IsAnswer(field, call.Bytes(Field::kCmd)))) result.Set(field, value);
  }
  for (const Buffer& buffer : raw.buffers) {
    result.Add(
        InfoOf(buffer).data,
        {.bytes = std::string(buffer.data, buffer.data + std::min(buffer.received, buffer.size))});
  }
  for (const BufferInfo& info : script::kBuffers) DropIfEmpty(info.data, result);
  return result;
}

void Transcriber::Mask(Value& secret) {
  const int number = secrets_.try_emplace(secret.bytes, secrets_.size() + 1).first->second;
  secret = {.bytes = std::string(script::kSecretLength, '\0'),
            .gaps = {{0, script::kSecretLength, number}}};
}

}  // namespace adamini::trace
