#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <optional>

#include "api/records/text_input.h"
#include "fdt/notation/text.h"
#include "nucleus/clock.h"
#include "tools/utilities/frame/adarun.h"
#include "tools/utilities/frame/card_items.h"
#include "tools/utilities/frame/deck.h"
#include "tools/utilities/frame/utility.h"

namespace adamini::tools {
namespace {

RunObserver run_observer = nullptr;

template <typename Work>
absl::Status Caught(Work work) {
  try {
    return work();
  } catch (const std::exception& error) {
    return Failure(error.what());
  }
}

absl::StatusOr<std::vector<Card>> ReadCards(const std::string& path, bool with_comments) {
  ASSIGN_OR_FAIL(const std::string text, api::ReadTextFile(path));
  return ReadDeck(text, with_comments);
}

absl::StatusOr<std::vector<Card>> ReadCardFile(const DdList& dds, std::string_view dd,
                                               bool with_comments = true) {
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, dds.Input(dd));
  return ReadCards(parts.front().path, with_comments);
}

bool InputArrives() {
  constexpr int kPatienceMilliseconds = 1000;  // a program that writes the cards needs to start
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  return poll(&input, 1, kPatienceMilliseconds) != 0;
}

// Looks at the text, so that the choice holds even when the cards cannot be parsed.
ReturnCode FailureCode(const std::vector<Card>& cards) {
  ReturnCode code = ReturnCode::kAbend;
  for (const Card& card : cards) {
    if (card.is_comment()) continue;
    const std::string text = fdt::text::Upper(card.text);
    for (const std::string_view word : fdt::text::Entries(text, ' ')) {
      const std::vector<std::string_view> items = fdt::text::Entries(word);
      if (std::ranges::count(items, "NOUSERABEND") > 0) return ReturnCode::kFailed;
      if (std::ranges::count(items, "ABEND34") > 0) code = ReturnCode::kAbendWithDump;
      if (word.find('=') != word.npos) break;  // a comment follows
    }
  }
  return code;
}

class Run {
 public:
  Run(const Utility& utility, const Arguments& arguments)
      : utility_(utility),
        arguments_(arguments),
        cards_(CardsOfArguments(arguments.Values("CARD"))) {
    if (arguments.Has("--json")) report_.Silence();
  }

  absl::Status Execute() {
    ASSIGN_OR_FAIL(DdList dds, DdList::Parse(utility_.name, arguments_.Values("--dd")));
    RETURN_IF_FAILED(OpenListing(dds));
    RETURN_IF_FAILED(CollectCards(dds));
    RETURN_IF_FAILED(TakeAdarunCards(dds));
    ASSIGN_OR_FAIL(const Deck deck, Parse());
    Echo(deck);
    job_.emplace(utility_.name, arguments_.Value("--db"), std::move(dds), cards_, report_);
    const bool test = std::ranges::any_of(deck.statements, [](auto& s) { return s.Has("TEST"); });
    if (test && !utility_.handles_test) {
      report_.Line("TEST: the cards are valid, and nothing was done.");
      return {};
    }
    const int64_t start = nucleus::Clock().Now();
    RETURN_IF_FAILED(utility_.run != nullptr ? utility_.run(*job_, deck.statements.front())
                                             : utility_.run_several(*job_, deck.statements));
    RETURN_IF_FAILED(job_->PublishOutputs());
    if (test || run_observer == nullptr) return {};
    const absl::Status observed =
        Caught([&] { return run_observer(utility_, *job_, deck.statements, start); });
    if (!observed.ok()) job_->Warn(std::string(observed.message()));
    return {};
  }

  ReturnCode Conclude(absl::Status status) {
    ReturnCode code = job_ ? job_->return_code() : ReturnCode::kSuccess;
    std::string_view ending =
        code == ReturnCode::kSuccess ? "terminated normally" : "terminated with warning";
    if (!status.ok()) {
      code = FailureCode(cards_);
      if (job_ && job_->main_work_done()) {
        code = ReturnCode::kFailedLate;
        status = Failure(std::string(status.message()), "; the main work was done before that",
                         job_->AbandonOutputs());
      }
      ending = "TERMINATED DUE TO ERROR CONDITION";
      std::fflush(stdout);
      Complain(status);
      if (listing_) report_.Line(Text("ERROR: ", std::string(status.message())));
    }
    report_.Line();
    report_.Line(Text(utility_.name, " ", ending));
    const absl::Status written = report_.Finish();
    if (written.ok()) return code;
    Complain(written);
    return status.ok() ? ReturnCode::kReportLost : code;
  }

 private:
  void Complain(const absl::Status& status) const {
    Fail(Printable(Text(utility_.name, ": ", std::string(status.message()))));
  }

  absl::Status OpenListing(const DdList& dds) {
    if (!dds.Has("DRUCK")) return {};
    ASSIGN_OR_FAIL(DataSet data_set, dds.Output("DRUCK"));
    auto file = std::make_unique<OutputFile>(std::move(data_set));
    RETURN_IF_FAILED(file->Open());
    listing_ = std::move(file);
    report_.Redirect(listing_.get());
    return {};
  }

  absl::Status CollectCards(const DdList& dds) {
    const bool with_comments = !utility_.functions.empty();
    if (dds.Has("KARTE")) {
      ASSIGN_OR_FAIL(const std::vector<Card> cards, ReadCardFile(dds, "KARTE", with_comments));
      cards_.insert(cards_.end(), cards.begin(), cards.end());
      return {};
    }
    if (arguments_.Has("CARD")) return {};
    const bool typed = isatty(STDIN_FILENO) == 1;
    if (typed && with_comments && ParseDeck(utility_.name, utility_.functions, {}).ok()) return {};
    if (typed || (isatty(STDERR_FILENO) == 1 && !InputArrives())) {
      const std::string prompt =
          Text(utility_.name, " is waiting for its control cards on standard input",
               typed ? "; end them with Ctrl-D" : "", ". --help lists them.\n");
      std::fputs(prompt.c_str(), stderr);
    }
    ASSIGN_OR_FAIL(cards_, ReadCards("-", with_comments));
    return {};
  }

  absl::Status TakeAdarunCards(DdList& dds) {
    if (dds.Has("CARD")) {
      ASSIGN_OR_FAIL(adarun_cards_, ReadCardFile(dds, "CARD"));
    }
    const auto is_adarun = [](const Card& card) { return ProgramOf(card) == "ADARUN"; };
    std::ranges::copy_if(cards_, std::back_inserter(adarun_cards_), is_adarun);
    std::erase_if(cards_, is_adarun);
    ASSIGN_OR_FAIL(BlockSizeDefaults defaults, ParseAdarun(utility_.name, adarun_cards_));
    dds.set_defaults(std::move(defaults));
    return {};
  }

  absl::StatusOr<Deck> Parse() const {
    if (utility_.functions.empty()) return Deck{.statements = {Statement()}};
    ASSIGN_OR_FAIL(Deck deck, ParseDeck(utility_.name, utility_.functions, cards_));
    if (deck.statements.size() == 1 || utility_.run_several != nullptr) return deck;
    return Failure("one run does one function, but the cards name ", deck.statements[0].function(),
                   " and then ", deck.statements[1].function());
  }

  // Only cards that could be parsed are shown: in others a password may stand anywhere.
  void Echo(const Deck& deck) {
    report_.Line(Text(utility_.name, ": ", utility_.summary));
    report_.Line();
    for (const Card& card : adarun_cards_) report_.Line("  " + MaskSecrets(card.text));
    for (const Card& card : cards_) report_.Line("  " + MaskSecrets(card.text));
    for (const std::string& note : deck.notes) report_.Line("NOTE: " + note);
    if (!cards_.empty()) report_.Line();
  }

  const Utility& utility_;
  const Arguments& arguments_;
  std::vector<Card> cards_;
  std::vector<Card> adarun_cards_;
  std::unique_ptr<OutputFile> listing_;
  Report report_;
  std::optional<Job> job_;
};

}  // namespace

RunObservation::RunObservation(RunObserver observer) { run_observer = observer; }

ReturnCode RunUtility(const Utility& utility, const Arguments& arguments) {
  // A closed pipe or a file size limit must end the run with a return code, not with a signal.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  Run run(utility, arguments);
  return run.Conclude(Caught([&] { return run.Execute(); }));
}

}  // namespace adamini::tools
