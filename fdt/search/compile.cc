#include <algorithm>
#include <utility>

#include "fdt/descriptor/key.h"
#include "fdt/search/plan.h"

namespace adamini::fdt {
namespace {

using Kind = SearchNode::Kind;

// A node while the tree is built.
struct Branch {
  PlanNode plan;
  std::vector<Branch> children;
};

// One file of the search, with the criteria on it.
struct Member {
  uint16_t file = 0;
  const Descriptors* descriptors = nullptr;
  std::vector<Branch> criteria;
  // Of all but the first: the member that it is coupled to, and how.
  size_t main = 0;
  SearchNode coupling;
};

Branch Join(Kind kind, uint16_t file, std::vector<Branch> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  Branch joined;
  joined.plan.node.kind = kind;
  joined.plan.node.file = file;
  for (Branch& part : parts) {
    if (part.plan.node.kind == kind) {
      std::move(part.children.begin(), part.children.end(), std::back_inserter(joined.children));
    } else {
      joined.children.push_back(std::move(part));
    }
  }
  return joined;
}

class Compiler {
 public:
  Compiler(const SearchRules& rules, SearchFiles* files, SearchPlan& plan)
      : rules_(rules), files_(files), plan_(plan) {}

  Response Compile(uint16_t file, const Descriptors& descriptors, const SearchSyntax& syntax) {
    members_.push_back({file, &descriptors, {}, 0, {}});
    for (const SearchLink& link : syntax.links) RETURN_IF_FAILED(AddLink(link));
    std::span<const SearchTerm> rest = syntax.terms;
    while (!rest.empty()) {
      const auto end = std::find_if(rest.begin() + 1, rest.end(),
                                    [](const SearchTerm& term) { return term.file.has_value(); });
      RETURN_IF_FAILED(AddPart({rest.begin(), end}));
      rest = {end, rest.end()};
    }
    for (; members_.size() > 1; members_.pop_back()) RETURN_IF_FAILED(Couple(members_.back()));
    Lay(Join(Kind::kAnd, file, std::move(members_.front().criteria)));
    return {};
  }

 private:
  Member* FindMember(uint32_t file) {
    const auto member = std::find_if(members_.begin(), members_.end(),
                                     [&](const Member& m) { return m.file == file; });
    return member == members_.end() ? nullptr : &*member;
  }

  // Each link leads from a file of the search to a new one.
  Response AddLink(const SearchLink& link) {
    const Member* main = FindMember(link.main_file);
    if (files_ == nullptr || main == nullptr || link.search_file > UINT16_MAX ||
        FindMember(link.search_file) != nullptr) {
      return SearchContentError(link.main_field, link.offset);
    }
    Member member;
    member.file = static_cast<uint16_t>(link.search_file);
    member.main = main - members_.data();
    RETURN_IF_FAILED(files_->Find(member.file, &member.descriptors));
    SearchNode& node = member.coupling;
    node.kind = Kind::kCoupled;
    node.file = main->file;
    node.offset = link.offset;
    node.descriptor = main->descriptors->Find(link.main_field);
    node.source = member.descriptors->Find(link.search_field);
    if (node.descriptor == nullptr || !node.descriptor->indexed) {
      return SearchContentError(link.main_field, link.offset);
    }
    if (node.source == nullptr || !HaveSameKeys(*node.descriptor, *node.source)) {
      return SearchContentError(link.search_field, link.offset);
    }
    members_.push_back(std::move(member));
    return {};
  }

  Response AddPart(std::span<const SearchTerm> terms) {
    const SearchTerm& first = terms.front();
    Member* member = first.file ? FindMember(*first.file) : &members_.front();
    if (member == nullptr ||
        (first.connector != Connector::kFirst && first.connector != Connector::kD)) {
      return SearchContentError(first.name, first.offset);
    }
    const auto begin = static_cast<uint32_t>(plan_.operands.size());
    for (const SearchTerm& term : terms) {
      const bool starts_range = &term != &terms.back() && (&term)[1].connector == Connector::kS;
      if (term.connector == Connector::kN && !starts_range && term.comparator > Comparator::kEq) {
        return SearchContentError(term.name, term.offset);
      }
      RETURN_IF_FAILED(
          AddOperand(term, member->file, *member->descriptors, rules_, plan_.operands));
    }
    member->criteria.push_back(
        Split(begin, static_cast<uint32_t>(plan_.operands.size()), Connector::kY));
    return {};
  }

  Response Couple(Member& member) {
    if (member.criteria.empty()) {
      return SearchContentError(member.coupling.source->name, member.coupling.offset);
    }
    Branch& coupled = members_[member.main].criteria.emplace_back();
    coupled.plan.node = member.coupling;
    coupled.children.push_back(Join(Kind::kAnd, member.file, std::move(member.criteria)));
    return {};
  }

  // Values that O joins share a leaf, as long as they are of one occurrence.
  bool SplitsAt(uint32_t i, Connector level) const {
    const SearchTerm& term = plan_.operands[i].term;
    const SearchTerm& last = plan_.operands[i - 1].term;
    if (term.connector != level) return false;
    return level != Connector::kO || term.kind != SearchTerm::Kind::kValue ||
           last.kind != SearchTerm::Kind::kValue || term.index != last.index;
  }

  // The tree of the operands [begin, end), between which no connector is looser than `level`.
  Branch Split(uint32_t begin, uint32_t end, Connector level) const {
    if (level == Connector::kN || end - begin == 1) return Leaf(begin, end);
    const auto tighter = static_cast<Connector>(static_cast<int>(level) + 1);
    std::vector<Branch> parts;
    for (uint32_t start = begin, i = begin + 1; i <= end; ++i) {
      if (i == end || SplitsAt(i, level))
        parts.push_back(Split(std::exchange(start, i), i, tighter));
    }
    const bool all = level == Connector::kY || level == Connector::kD;
    return Join(all ? Kind::kAnd : Kind::kOr, plan_.operands[begin].file, std::move(parts));
  }

  Branch Leaf(uint32_t begin, uint32_t end) const {
    const Operand& operand = plan_.operands[begin];
    Branch leaf;
    leaf.plan.first = begin;
    leaf.plan.count = end - begin;
    SearchNode& node = leaf.plan.node;
    node.kind = operand.descriptor == nullptr ? Kind::kSavedList : Kind::kRanges;
    node.file = operand.file;
    node.occurrence = static_cast<uint16_t>(operand.term.index.value_or(0));
    node.offset = operand.term.offset;
    node.command_id = operand.term.command_id;
    node.descriptor = operand.descriptor;
    return leaf;
  }

  // Level by level, so that the children of a node lie side by side.
  void Lay(const Branch& root) {
    std::vector<const Branch*> queue = {&root};
    for (uint32_t i = 0; i < queue.size(); ++i) {
      PlanNode& node = plan_.nodes.emplace_back(queue[i]->plan);
      if (queue[i]->children.empty()) {
        plan_.leaves.push_back(i);
        continue;
      }
      node.first = static_cast<uint32_t>(queue.size());
      node.count = static_cast<uint32_t>(queue[i]->children.size());
      for (const Branch& child : queue[i]->children) queue.push_back(&child);
    }
    std::sort(plan_.leaves.begin(), plan_.leaves.end(),
              [&](uint32_t a, uint32_t b) { return plan_.nodes[a].first < plan_.nodes[b].first; });
  }

  const SearchRules& rules_;
  SearchFiles* files_;
  SearchPlan& plan_;
  std::vector<Member> members_;
};

}  // namespace

Response CompiledSearch::Compile(uint16_t file, const Descriptors& descriptors,
                                 std::string_view text, const SearchRules& rules,
                                 SearchFiles* files,
                                 std::shared_ptr<const CompiledSearch>* search) {
  SearchSyntax syntax;
  RETURN_IF_FAILED(ParseSearchBuffer(text, &syntax));
  auto plan = std::make_unique<SearchPlan>();
  plan->text = text.substr(0, syntax.significant);
  plan->coupled = !syntax.links.empty();
  RETURN_IF_FAILED(Compiler(rules, files, *plan).Compile(file, descriptors, syntax));
  *search = std::make_shared<const CompiledSearch>(std::move(plan));
  return {};
}

CompiledSearch::CompiledSearch(std::unique_ptr<const SearchPlan> plan) : plan_(std::move(plan)) {}
CompiledSearch::~CompiledSearch() = default;

const std::string& CompiledSearch::text() const { return plan_->text; }
bool CompiledSearch::is_coupled() const { return plan_->coupled; }

}  // namespace adamini::fdt
