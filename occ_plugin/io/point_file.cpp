// Tells rows of numbers from titles, headers and broken rows, and groups them into curves.
#include "io/point_file.hpp"

#include "io/fail.hpp"
#include "io/files.hpp"
#include "io/line_reader.hpp"
#include "io/table.hpp"

#include <shapespline/points.hpp>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <tuple>
#include <utility>

namespace shapespline::io {
namespace {

constexpr std::size_t maxCurves = 1'000'000;

/// At most a line's worth of text, cut between characters.
std::string excerpt(std::string_view text, std::size_t most = 60) {
  if (text.size() <= most)
    return std::string(text);
  while (most > 0 && (static_cast<unsigned char>(text[most]) & 0xC0U) == 0x80)
    --most;
  return std::string(text.substr(0, most)) + "...";
}

std::size_t countOf(const Line& line, Field::Kind kind) {
  return static_cast<std::size_t>(
      std::count_if(line.fields.begin(), line.fields.end(), [&](const Field& f) { return f.kind == kind; }));
}

/// A name with a number, such as "NACA 2412" or "Section 3", or a remark such as "Thickness: 0.12".
bool readsAsTitle(const Line& line) {
  const std::string_view first = line.fields[0].text;
  const auto letters = std::count_if(first.begin(), first.end(), [](char c) {
    return std::isalpha(static_cast<unsigned char>(c)) != 0 || c < 0;
  });
  const bool whole = std::all_of(line.fields.begin(), line.fields.end(),
                                 [](const Field& f) { return !f.isNumber() || f.whole; });
  return line.fields[0].kind == Field::Kind::Word && letters >= 2 &&
         (whole || line.text.find_first_of(":=") != std::string_view::npos);
}

class Parser {
public:
  explicit Parser(const ReadOptions& options) : options_(options) {
    if (!options.columns.empty())
      columns_ = parseColumns(options.columns);
  }

  std::vector<PointSet> read(std::istream& input) {
    LineReader reader(input);
    for (std::string text; reader.next(text);) {
      number_ = reader.number();
      splitLine(text, line_);
      take();
    }
    finishCurve();
    if (sets_.empty())
      refuse(ErrorCode::TooFewPoints, "there are no points; expected rows of two or three numbers");
    if (groupedLine_ > 0 && !provenDecimal_)
      refuse(ErrorCode::File, "line ", groupedLine_,
             " has a comma that could mark decimals or thousands; save the numbers without thousands "
             "separators");
    return std::move(sets_);
  }

private:
  /// How the fields of a row are laid out, when no header says.
  struct Shape {
    std::size_t fields = 0;
    std::size_t first = 0; ///< The numbers run from here,
    std::size_t last = 0;  ///< up to here.
  };

  void take() {
    if (line_.fields.empty()) {
      afterBlank_ = afterBlank_ || !line_.comment;
      if (options_.blankSplits && !line_.comment)
        finishCurve();
    } else if (line_.comment) {
      if (table_.rows() == 0)
        noteHeader();
    } else {
      takeContent();
      afterBlank_ = false;
    }
  }

  void takeContent() {
    if (fitsHeader())
      return addRow();
    const Shape shape = shapeOf();
    if (table_.rows() == 0 && columns_ && options_.columns.empty() && shape.fields > 0 && shape.first == 0 &&
        !matchHeader(shape))
      refuse(ErrorCode::File, "line ", number_, " has ", shape.fields, " values, but the header names ",
             columns_->count, "; mend it, or use --columns");
    if (fitsHeader())
      return addRow();
    if (!columns_ && shape.fields > 0) {
      // "NACA 64 210" is like a labelled row, until the next row turns out to have no label.
      if (table_.rows() == 1 && couldBeTitle_ &&
          (shape.first != shape_.first || shape.fields != shape_.fields))
        table_ = Table{firstText_, {}, 0, {}, {}};
      if (table_.rows() == 1 && shape.first < shape_.first && shape.fields == shape_.fields)
        refuse(ErrorCode::File, "line ", table_.lines[0],
               " does not start with a number, as the next row does: '", excerpt(firstText_), "'");
      if (table_.rows() == 0)
        std::tie(shape_, couldBeTitle_, firstText_) =
            std::tuple(shape, line_.separator == ' ' && readsAsTitle(line_), excerpt(line_.text, 200));
      if (shape.fields == shape_.fields && shape.first == shape_.first && shape.last >= shape_.last)
        return addRow();
    }
    takeText();
  }

  /// Two numbers or more in a row, with at most a label before them and words after them.
  [[nodiscard]] Shape shapeOf() const {
    const std::vector<Field>& fields = line_.fields;
    const bool labelled = fields[0].kind == Field::Kind::Word || fields[0].text.empty() ||
                          (table_.rows() > 0 && shape_.first == 1 &&
                           (!fields[0].isNumber() || (fields[0].whole && table_.rows() > 1)));
    Shape shape{fields.size(), labelled ? 1U : 0U, 0};
    for (shape.last = shape.first; shape.last < fields.size() && fields[shape.last].isNumber();)
      ++shape.last;
    const bool tagged = shape.last + 1 == fields.size() && fields.back().kind == Field::Kind::Word &&
                        shape.last - shape.first >= 3;
    return shape.last - shape.first >= 2 && (shape.last == fields.size() || tagged) ? shape : Shape();
  }

  [[nodiscard]] bool fitsHeader() const {
    const auto holdsNumber = [&](int column) {
      return column < 0 || (static_cast<std::size_t>(column) < line_.fields.size() &&
                            line_.fields[static_cast<std::size_t>(column)].isNumber());
    };
    if (!columns_ || !std::all_of(columns_->of.begin(), columns_->of.end(), holdsNumber))
      return false;
    // Between blanks a missing value shifts the others; between other separators it leaves its place empty.
    const std::size_t expected = options_.columns.empty() ? columns_->count
                                 : table_.rows() > 0      ? shape_.fields
                                                          : line_.fields.size();
    return line_.fields.size() == expected || (line_.separator != ' ' && line_.separator != '\t' &&
                                               (line_.fields.size() < expected || !options_.columns.empty()));
  }

  /// A header may leave a leading column unnamed. Text that only mentions x and y is no header.
  bool matchHeader(const Shape& shape) {
    if (shape.fields == columns_->count + 1 && line_.fields[0].whole && line_.fields[0].value <= 1) {
      for (int& column : columns_->of)
        column += column >= 0 ? 1 : 0;
      ++columns_->count;
      return true;
    }
    const auto named = static_cast<std::size_t>(3 - std::count(columns_->of.begin(), columns_->of.end(), -1));
    const bool inOrder =
        columns_->of[0] < columns_->of[1] && (columns_->of[2] < 0 || columns_->of[1] < columns_->of[2]);
    if (headerIsLoose_ && columns_->count > named && inOrder)
      columns_.reset();
    return !columns_;
  }

  bool noteHeader() {
    const std::optional<Columns> named = readHeader(line_, options_.uv);
    if (named && options_.columns.empty() && options_.triples == 1) {
      columns_ = named;
      headerIsLoose_ = line_.separator == ' ' || line_.comment;
    }
    return named.has_value();
  }

  /// A line that is no row is a title, a header or prose, unless it looks like a row that went wrong.
  void takeText() {
    const std::size_t numbers = countOf(line_, Field::Kind::Number);
    const std::size_t words = countOf(line_, Field::Kind::Word);
    const bool amongRows = table_.rows() > 0;
    if (!amongRows && line_.fields.size() == 1 && line_.fields[0].whole && announced_.second == 0) {
      announced_ = {line_.fields[0].value, number_};
      return;
    }
    const std::string_view opening = line_.fields[0].text;
    const bool setApart = !amongRows || afterBlank_ || line_.fields.size() != shape_.fields ||
                          table_.title.compare(0, opening.size(), opening) == 0;
    const bool oddName =
        !amongRows && numbers == 0 && line_.text.find_first_of(".,") == std::string_view::npos &&
        line_.text.find_first_of("0123456789") != std::string_view::npos; // "20-32C", or a date
    const bool units =
        !amongRows && columns_ && line_.text.find_first_not_of("-,; \t") == std::string_view::npos;
    if (words == 0 ? !oddName && !units : numbers >= words && !(readsAsTitle(line_) && setApart))
      refuseRow();
    if (amongRows && numbers > 0 && line_.fields[0].isNumber() && !afterBlank_)
      refuseRow();
    finishCurve();
    if (!noteHeader() && table_.title.empty() && opening.substr(0, 4) != "sep=")
      table_.title = excerpt(line_.text.substr(0, line_.text.find_last_not_of(",;") + 1), 200);
  }

  [[noreturn]] void refuseRow() const {
    const std::vector<Field>& fields = line_.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const bool wanted = columns_
                              ? std::count(columns_->of.begin(), columns_->of.end(), static_cast<int>(i)) > 0
                              : table_.rows() == 0 || i >= shape_.first;
      if (wanted && fields[i].text.empty())
        refuse(ErrorCode::File, "line ", number_, " has no value in column ", i + 1);
      if (wanted && !fields[i].isNumber())
        refuse(ErrorCode::File, "line ", number_, " has '", excerpt(fields[i].text),
               "' where a finite number should be");
    }
    if (table_.rows() > 0 && fields.size() == shape_.fields)
      refuse(ErrorCode::File, "line ", number_, " has no label, as line ", table_.lines[0], " has");
    if (table_.rows() == 0)
      refuse(ErrorCode::File, "line ", number_, " has too few values: '", excerpt(line_.text), "'");
    refuse(ErrorCode::File, "line ", number_, " has ", fields.size(),
           fields.size() == 1 ? " value" : " values", ", but line ", table_.lines[0], " has ", shape_.fields);
  }

  void addValue(const Field& field) {
    if (!std::isfinite(field.value))
      refuse(ErrorCode::NotFinite, "line ", number_, " has '", excerpt(field.text), "', which is too large");
    if (field.mark != 0 && mark_.first == 0)
      mark_ = {field.mark, number_};
    if (field.mark != 0 && field.mark != mark_.first)
      refuse(ErrorCode::File, "line ", number_, " has '", excerpt(field.text), "', but line ", mark_.second,
             " marks decimals with '", mark_.first, "'; use one decimal mark, and no thousands separators");
    if (field.mark == ',' && field.mayBeGrouped && line_.separator == ',')
      groupedLine_ = groupedLine_ > 0 ? groupedLine_ : number_;
    provenDecimal_ = provenDecimal_ || (field.mark == ',' && !field.mayBeGrouped);
    table_.values.push_back(field.value);
  }

  void addRow() {
    if (++total_ > maxCurvePoints)
      refuse(ErrorCode::LimitExceeded, "at line ", number_, " there are more points than the limit of ",
             maxCurvePoints);
    if (columns_) {
      shape_.fields = table_.rows() == 0 ? line_.fields.size() : shape_.fields;
      for (const int column : columns_->of)
        addValue(column < 0 ? Field() : line_.fields[static_cast<std::size_t>(column)]);
    } else {
      if (shape_.last - shape_.first >
          3 * options_.triples + 1) // No need to read on to find that this is ambiguous.
        interpret(Table{{}, {}, shape_.last - shape_.first, {}, {static_cast<std::uint32_t>(number_)}},
                  options_);
      for (std::size_t i = shape_.first; i < shape_.last; ++i) {
        addValue(line_.fields[i]);
        (i == shape_.first ? table_.firstIsWhole : table_.othersAreWhole) &= line_.fields[i].whole;
      }
    }
    table_.columns = columns_;
    table_.width = columns_ ? 3 : shape_.last - shape_.first;
    table_.lines.push_back(static_cast<std::uint32_t>(number_));
  }

  void finishCurve() {
    if (table_.rows() == 0)
      return;
    const auto [count, where] = std::exchange(announced_, {});
    if (where > 0 && count != static_cast<double>(table_.rows()))
      refuse(ErrorCode::File, "line ", where,
             " has one number, which is neither a point nor the count of the ", table_.rows(),
             " rows after it");
    if (sets_.size() >= maxCurves)
      refuse(ErrorCode::LimitExceeded, "at line ", number_, " there are more curves than the limit of ",
             maxCurves);
    // A row of whole numbers on its own, ahead of the first title, holds counts.
    const bool counts = sets_.empty() && table_.rows() == 1 && table_.title.empty() &&
                        !line_.fields.empty() && table_.lines[0] != number_ &&
                        std::all_of(table_.values.begin(), table_.values.end(),
                                    [](double x) { return x >= 1 && x == std::floor(x); });
    Table table = std::exchange(table_, {});
    if (!counts)
      sets_.push_back(interpret(std::move(table), options_));
  }

  const ReadOptions& options_;
  std::vector<PointSet> sets_;
  Table table_;
  Shape shape_;
  std::optional<Columns> columns_;
  bool headerIsLoose_ = false;
  Line line_;
  std::size_t number_ = 0;
  std::size_t total_ = 0;
  bool afterBlank_ = false;
  bool couldBeTitle_ = false;
  std::string firstText_;
  std::pair<double, std::size_t> announced_; ///< A count of rows, and its line.
  std::pair<char, std::size_t> mark_;        ///< The decimal mark, and the first line that has it.
  std::size_t groupedLine_ = 0;
  bool provenDecimal_ = false;
};

} // namespace

std::vector<PointSet> readPoints(std::istream& input, const ReadOptions& options) {
  return Parser(options).read(input);
}

std::vector<PointSet> readPointFile(const std::string& path, const ReadOptions& options) {
  try {
    if (path == "-")
      return readPoints(std::cin, options);
    std::ifstream input = openForReading(path);
    std::error_code unknown;
    if (const auto size = std::filesystem::file_size(path, unknown); !unknown && size > maxPointFileBytes)
      refuse(ErrorCode::LimitExceeded, "it is larger than the limit of 1 GiB");
    return readPoints(input, options);
  } catch (const Error& error) {
    throw error.within(path == "-" ? "standard input" : path);
  }
}

} // namespace shapespline::io
