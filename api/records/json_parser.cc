#include "api/records/json_parser.h"

#include <simdjson.h>

#include "absl/strings/str_cat.h"
#include "api/records/text_input.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

namespace json = simdjson::ondemand;

static_assert(TextInput::kPadding >= simdjson::SIMDJSON_PADDING);

constexpr int kWholeRecord = fdt::kNoField;

// A number, true, false or null as it was written.
std::string_view Token(json::value value) { return Trimmed(value.raw_json_token()); }

// A bare word such as NaN counts as a number, so that the refusal can name its field.
json::json_type KindOf(json::value value) {
  json::json_type type{};
  return value.type().get(type) == simdjson::SUCCESS ? type : json::json_type::number;
}

}  // namespace

// simdjson throws where the syntax is wrong; Walk catches that.
class JsonParser::Walker {
 public:
  explicit Walker(RecordBuilder& builder)
      : builder_(builder), fields_(builder.fdt().fields), marks_(fields_.size()) {}

  absl::Status Record(std::string_view text) {
    return Walk(text, [&](json::document& document) {
      has_isn_ = false;
      return Members(document.get_object(), {kWholeRecord}, ++scopes_);
    });
  }

  absl::Status Cell(Place place, int indexes, std::string_view text) {
    cell_.reserve(text.size() + TextInput::kPadding);
    cell_.assign(text);
    return Walk(
        cell_,
        [&](json::document& document) {
          const fdt::Field& field = fields_[place.field];
          const int by_occurrence = field.periodic || field.in_periodic() ? 1 : 0;
          if (indexes < by_occurrence) return Occurrences(document.get_value(), place.field);
          if (indexes > by_occurrence) return Single(document.get_value(), place);
          return Content(document.get_value(), place, ++scopes_);
        },
        place.field);
  }

  size_t error_offset() const { return key_ - start_; }

 private:
  // The last scope (a record or an occurrence) in which a field was named, and in which a member
  // of this PE group stood outside it.
  struct Marks {
    uint64_t named = 0;
    uint64_t spread = 0;
  };

  template <typename Visit>
  absl::Status Walk(std::string_view text, Visit visit, int field = kWholeRecord) {
    key_ = start_ = text.data();
    std::string fault = "more text follows its end";
    try {
      json::document document =
          parser_.iterate(text.data(), text.size(), text.size() + TextInput::kPadding);
      RETURN_IF_FAILED(visit(document));
      if (document.current_location().error() != simdjson::SUCCESS) return absl::OkStatus();
    } catch (const simdjson::simdjson_error& error) {
      fault = error.what();
    }
    const size_t key = key_ == start_ ? 0 : error_offset() - 1;
    fault = absl::StrCat("bad JSON in or after ", Quoted(text.substr(key)), ": ", fault);
    return field == kWholeRecord ? absl::InvalidArgumentError(fault) : builder_.Error(field, fault);
  }

  absl::Status Members(json::object object, Place group, uint64_t scope) {
    for (json::field member : object) {
      key_ = member.key().raw();
      const bool is_short =
          key_[0] != '"' && key_[0] != '\\' && key_[1] != '"' && key_[1] != '\\' && key_[2] == '"';
      const std::string_view name =
          is_short ? std::string_view(key_, 2) : member.unescaped_key().value();
      const int field = builder_.Find(name);
      if (field >= 0) {
        RETURN_IF_FAILED(Member(member.value(), group, field, scope));
      } else if (field == RecordBuilder::kIsn && group.field == kWholeRecord) {
        RETURN_IF_FAILED(Isn(member.value()));
      } else if (field != RecordBuilder::kDerived) {
        return builder_.NoSuchField(name);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Isn(json::value value) {
    if (std::exchange(has_isn_, true)) return absl::InvalidArgumentError("ISN is given twice");
    if (KindOf(value) == json::json_type::string) return builder_.SetIsn(value.get_string());
    return builder_.SetIsn(Token(value) == "null" ? "" : Token(value));
  }

  absl::Status Member(json::value value, Place group, int index, uint64_t scope) {
    const fdt::Field& field = fields_[index];
    const bool at_top = group.field == kWholeRecord;
    if (!at_top && (index <= group.field || index >= fields_[group.field].end)) {
      return builder_.Error(index, "it is not in " + builder_.text(group.field).Label());
    }
    bool twice =
        std::exchange(marks_[index].named, scope) == scope || marks_[index].spread == scope;
    const bool spread = at_top && field.in_periodic();
    if (spread) {
      marks_[field.periodic_group].spread = scope;
      twice |= marks_[field.periodic_group].named == scope;
    }
    if (twice) return builder_.Error(index, "it is given twice");
    if (field.periodic || spread) return Occurrences(value, index);
    return Content(value, {index, group.occurrence}, scope);
  }

  // Calls `visit` with each element and its position from 1. A lone value is an array of one.
  template <typename Visit>
  absl::Status Elements(json::value value, int field, Visit visit) {
    if (KindOf(value) != json::json_type::array) {
      return Token(value) == "null" ? absl::OkStatus() : visit(value, 1);
    }
    uint32_t position = 0;
    for (json::value element : value.get_array()) {
      if (++position > fdt::kMaxCount) {
        return builder_.Error(field, absl::StrCat("it has more than ", fdt::kMaxCount, " entries"));
      }
      RETURN_IF_FAILED(visit(element, position));
    }
    return absl::OkStatus();
  }

  absl::Status Occurrences(json::value value, int field) {
    return Elements(value, field, [&](json::value element, uint32_t occurrence) {
      return Content(element, {field, occurrence}, ++scopes_);
    });
  }

  // What a field or group holds in one occurrence.
  absl::Status Content(json::value value, Place place, uint64_t scope) {
    const fdt::Field& field = fields_[place.field];
    const int group = field.periodic ? place.field : field.periodic_group;
    if (group != fdt::kNoField && builder_.record().Occurrences(group) < place.occurrence) {
      builder_.record().SetOccurrences(group, place.occurrence);
    }
    if (field.is_group()) {
      if (KindOf(value) == json::json_type::object)
        return Members(value.get_object(), place, scope);
      if (Token(value) == "null") return absl::OkStatus();
      return builder_.Error(place.field, "expected an object that holds its fields");
    }
    if (!field.options.multiple) return Single(value, place);
    return Elements(value, place.field, [&](json::value element, uint32_t index) {
      return Single(element, {place.field, place.occurrence, index});
    });
  }

  absl::Status Single(json::value value, Place place) {
    const json::json_type type = KindOf(value);
    if (type == json::json_type::string) {
      const std::string_view text = value.get_string();
      // The parser keeps its strings until the next document, and a CSV row may have several.
      if (cell_.empty() && builder_.View(place, text)) return absl::OkStatus();
      return builder_.Set(place, {Spelling::kPlain, text});
    }
    if (type == json::json_type::object) return Marked(value.get_object(), place);
    if (type == json::json_type::array) {
      return builder_.Error(place.field, "found an array; expected one value");
    }
    const std::string_view token = Token(value);
    if (token == "null") {
      builder_.SetMissing(place);
      return absl::OkStatus();
    }
    const bool numeric = token.find_first_not_of("0123456789+-.eE") == std::string_view::npos;
    if (!numeric && builder_.text(place.field).is_text()) {
      return builder_.Error(place.field, "found " + Quoted(token) + " without its quotes");
    }
    return builder_.Set(place, {Spelling::kNumber, token});
  }

  absl::Status Marked(json::object object, Place place) {
    int keys = 0;
    for (json::field member : object) {
      const std::string_view key = member.unescaped_key();
      const json::json_type type = KindOf(member.value());
      const bool is_string = type == json::json_type::string;
      const bool known = key == "hex" || key == "exact";
      keys += known && (is_string || type == json::json_type::number) ? 1 : 2;
      if (keys > 1) break;
      const std::string_view text =
          is_string ? member.value().get_string().value() : Token(member.value());
      RETURN_IF_FAILED(
          builder_.Set(place, {key == "hex" ? Spelling::kHex : Spelling::kExact, text}));
    }
    if (keys == 1) return absl::OkStatus();
    return builder_.Error(place.field,
                          R"(found an object; expected a value, {"hex": "..."} or {"exact": ...})");
  }

  RecordBuilder& builder_;
  const std::vector<fdt::Field>& fields_;
  json::parser parser_;
  std::string cell_;
  std::vector<Marks> marks_;
  uint64_t scopes_ = 0;
  bool has_isn_ = false;
  const char* start_ = nullptr;
  const char* key_ = nullptr;
};

JsonParser::JsonParser(RecordBuilder& builder) : walker_(std::make_unique<Walker>(builder)) {}
JsonParser::~JsonParser() = default;

absl::Status JsonParser::ParseRecord(std::string_view text) { return walker_->Record(text); }

size_t JsonParser::error_offset() const { return walker_->error_offset(); }

absl::Status JsonParser::ParseCell(Place place, int indexes, std::string_view text) {
  return walker_->Cell(place, indexes, text);
}

}  // namespace adamini::api
