// Tells rows of numbers from titles, headers and broken rows, and groups them into curves.
#include "io/point_file.hpp"

#include "io/decimal_marks.hpp"
#include "io/fail.hpp"
#include "io/files.hpp"
#include "io/foreign_file.hpp"
#include "io/line_reader.hpp"
#include "io/names.hpp"
#include "io/remarks.hpp"
#include "io/table.hpp"

#include <shapespline/points.hpp>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <utility>

namespace shapespline::io {
namespace {

constexpr std::size_t maxCurves = 1'000'000;

/// Lines of text before a table that are kept, to see whether they were meant as rows.
constexpr std::size_t mostHeadings = 256;

/// Columns beyond these are not looked at for blocks of rows.
constexpr std::size_t mostColumnsFollowed = 16;

bool isBlank(char separator) {
  return separator == ' ' || separator == '\t';
}

/// From field `first` on, the line is 0, 1, 2 and so on.
bool countsColumns(const Line& line, std::size_t first) {
  for (std::size_t i = first; i < line.fields.size(); ++i)
    if (!line.fields[i].whole || line.fields[i].value != static_cast<double>(i - first))
      return false;
  return line.fields.size() >= first + 2 && line.separator != ' ';
}

char markNamed(const std::string& name) {
  return name.empty() ? '\0' : name == "comma" ? ',' : '.';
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
  explicit Parser(const ReadOptions& options)
      : options_(options), marks_(markNamed(options.decimal)), remarks_(options.unit) {
    if (!options.columns.empty())
      columns_ = parseColumns(options.columns);
  }

  std::vector<PointSet> read(LineReader& reader) {
    for (std::string text; reader.next(text);) {
      number_ = reader.number();
      splitLine(text, form_, line_);
      while (!line_.comment && endsWithinQuotes())
        joinNextLine(reader, text);
      if (line_.comment && !line_.fields.empty())
        takeComment(text);
      if (!line_.comment)
        take();
    }
    finishCurve(false);
    if (sets_.empty())
      refuse(ErrorCode::TooFewPoints, "there are no points; expected rows of two or three numbers");
    std::vector<std::string> warnings = remarks_.warnings(columns_.has_value(), !options_.uv && !sets_[0].uv);
    if (std::optional<std::string> doubt = marks_.finish())
      warnings.push_back(std::move(*doubt));
    for (PointSet& set : sets_)
      set.warnings.insert(set.warnings.end(), warnings.begin(), warnings.end());
    return std::move(sets_);
  }

private:
  /// How the fields of a row are laid out, when no header says.
  struct Shape {
    std::size_t fields = 0;
    std::size_t first = 0; ///< The numbers run from here,
    std::size_t last = 0;  ///< up to here.
  };

  /// A line of text before a table's rows.
  struct Heading {
    std::size_t number = 0;
    std::string label;    ///< Its first field.
    bool hasGaps = false; ///< It has the form of the header before it, with values missing.
  };

  /// A spreadsheet writes a cell of several lines so.
  [[nodiscard]] bool endsWithinQuotes() const {
    const bool inTable =
        line_.count(Field::Kind::Number) >= 2 || (form_.fields > 0 && form_.separator != ' ');
    return inTable && !line_.fields.empty() && line_.fields.back().text.substr(0, 1) == "\"" &&
           std::count(line_.text.begin(), line_.text.end(), '"') % 2 == 1;
  }

  void joinNextLine(LineReader& reader, std::string& text) {
    std::string next;
    const bool more = reader.next(next);
    splitLine(next, form_, line_);
    const bool isRow = line_.count(Field::Kind::Number) >= 2 &&
                       (next.find('"') == std::string::npos || line_.fields[0].isNumber());
    if (!more || isRow || text.size() > maxLineBytes)
      refuse(ErrorCode::File, "line ", number_, " opens a quote that is not closed");
    text += ' ' + next;
    splitLine(text, form_, line_);
  }

  void take() {
    if (line_.fields.empty()) {
      afterBlank_ = true;
      if (options_.blankSplits)
        finishCurve(false);
      return;
    }
    takeContent();
    afterBlank_ = false;
  }

  /// Whether the rows start with a label or a number that is no coordinate.
  [[nodiscard]] bool isLabelled() const {
    return columns_ ? std::count(columns_->of.begin(), columns_->of.end(), 0) == 0
                    : table_.rows() > 0 && shape_.first > 0;
  }

  /// Leaves the line as a row if its comment mark is part of its label, as in "#3,1.5,2".
  void takeComment(const std::string& text) {
    if (isLabelled() && form_.fits(line_) && line_.count(Field::Kind::Number) >= 2) {
      const bool amongNumbers = table_.rows() > 0 && readField(lastLabel_).isNumber();
      const bool attached = !isBlank(text[static_cast<std::size_t>(line_.text.data() - text.data()) - 1]);
      if (attached && line_.fields[0].whole && !amongNumbers)
        return splitAsRow(text, form_, line_);
      return remarks_.noteSkippedRow(number_);
    }
    if (afterReference_ && table_.rows() == 1) { // AeroDyn has it between comments, ahead of the section.
      referenceRow_ = true;
    } else if (table_.rows() > 0) {
      if (!afterBlank_)
        remarks_.readComment(line_, number_);
      return;
    }
    afterReference_ = afterReference_ || lowered(line_.text).find("airfoil reference") != std::string::npos ||
                      lowered(line_.text) == "reference" || lowered(line_.text) == "reference point";
    noteHeader();
  }

  void takeContent() {
    if (std::exchange(referenceRow_, false))
      dropReference();
    if (lastLabel_ == "v" && (line_.fields[0].text == "f" || line_.fields[0].text == "vn" ||
                              line_.fields[0].text == "vt" || line_.fields[0].text == "l"))
      refuseMesh();
    if (table_.rows() == 0 && !columns_ && line_.fields[0].text.empty() && countsColumns(line_, 1))
      return noteNames(); // as pandas writes them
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
        restart(firstText_);
      if (table_.rows() == 1 && shape.first < shape_.first && shape.fields == shape_.fields)
        refuse(ErrorCode::File, "line ", table_.lines[0],
               " does not start with a number, as the next row does: '", excerpt(firstText_), "'");
      if (table_.rows() == 0) {
        shape_ = shape;
        couldBeTitle_ = line_.separator == ' ' && readsAsTitle(line_);
        firstText_ = excerpt(line_.text, 200);
      }
      // A note may be a number, but only where it cannot be z.
      const bool numberAsNote = (shape.fields == shape_.fields || form_.fits(line_)) &&
                                shape.last > shape_.last && shape_.last - shape_.first >= 3;
      if (shape.first == shape_.first && (shape.last == shape_.last || numberAsNote))
        return addRow();
    }
    takeText();
  }

  void restart(const std::string& title) {
    table_ = {};
    table_.title = title;
    afterReference_ = false;
  }

  void dropReference() {
    remarks_.noteSkippedReference(table_.lines[0]);
    announced_.first -= 1;
    restart(std::string(table_.title));
  }

  /// Whether the fields from `first` on are a note. Between blanks, a word may as well be a broken z.
  [[nodiscard]] bool isNoteFrom(std::size_t first, std::size_t numbersBefore) const {
    return first < line_.fields.size() && line_.fields[first].kind == Field::Kind::Word &&
           (numbersBefore >= 3 || (numbersBefore == 2 && line_.separator != ' '));
  }

  /// Two numbers or more in a row, with at most a label before them and a note after them.
  [[nodiscard]] Shape shapeOf() const {
    const std::vector<Field>& fields = line_.fields;
    const bool labelled = fields[0].kind == Field::Kind::Word || fields[0].text.empty() ||
                          (table_.rows() > 0 && shape_.first == 1 &&
                           (!fields[0].isNumber() || (fields[0].whole && table_.rows() > 1)));
    Shape shape{fields.size(), labelled ? 1U : 0U, 0};
    for (shape.last = shape.first; shape.last < fields.size() && fields[shape.last].isNumber();)
      ++shape.last;
    const std::size_t numbers = shape.last - shape.first;
    const bool noted =
        isNoteFrom(shape.last, numbers) && (line_.separator == ' ' || !fields.back().isNumber());
    return numbers >= 2 && (shape.last == fields.size() || noted) ? shape : Shape();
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
    const std::size_t size = line_.fields.size();
    const auto lastAxis =
        static_cast<std::size_t>(*std::max_element(columns_->of.begin(), columns_->of.end()));
    const bool longNote = size > expected && expected > lastAxis + 1 && isNoteFrom(expected - 1, 3);
    const bool keepsPlaces = !isBlank(line_.separator) || form_.fits(line_);
    return size == expected || longNote || (keepsPlaces && (size < expected || !options_.columns.empty()));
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

  void noteNames() {
    names_.clear();
    for (const Field& field : line_.fields)
      names_.emplace_back(excerpt(field.text));
  }

  /// Takes what a line of text says of the rows after it, and says whether it names their axes.
  bool noteHeader() {
    remarks_.readHeading(line_, number_);
    const std::optional<Columns> named = readHeader(line_, options_.uv);
    if (named && options_.columns.empty() && options_.triples == 1) {
      columns_ = named;
      headerIsLoose_ = line_.separator == ' ' || line_.comment;
    }
    // Units and descriptions may follow the names, in rows of the same form.
    if (named ||
        (!form_.fits(line_) && (!columns_ || !options_.columns.empty()) && line_.fields.size() > 1)) {
      noteNames();
      form_ = {line_.separator, line_.fields.size(), line_.width};
    }
    return named.has_value();
  }

  /// Text among rows that has their form, or a label like theirs, is a row whose numbers are missing.
  [[nodiscard]] bool hasFormOfRow() const {
    const std::string_view opening = line_.fields[0].text;
    if (isLabelled() && areSiblings(opening, lastLabel_))
      return true;
    const bool header = readHeader(line_, options_.uv) || (!names_.empty() && opening == names_[0]);
    const std::string_view firstWord = opening.substr(0, opening.find_first_of(" 0123456789"));
    const bool title = (line_.fields.size() == 1 && !isLabelled()) ||
                       (!firstWord.empty() && table_.title.compare(0, firstWord.size(), firstWord) == 0);
    const bool prose = afterBlank_ && line_.count(Field::Kind::Word) == line_.fields.size();
    return form_.fits(line_) && !header && !title && !prose;
  }

  /// The same is known of the text before a table only once its first row has come.
  void requireNoLostRow() {
    for (const Heading& heading : std::exchange(headings_, {}))
      if ((columns_ ? isLabelled() : shape_.first > 0) &&
          (heading.hasGaps || areSiblings(heading.label, line_.fields[0].text)))
        refuse(ErrorCode::File, "line ", heading.number, " has no coordinates for '", heading.label, "'");
  }

  /// A line that is no row is a title, a header or prose, unless it looks like a row that went wrong.
  void takeText() {
    const std::size_t numbers = line_.count(Field::Kind::Number);
    const std::size_t words = line_.count(Field::Kind::Word);
    const bool amongRows = table_.rows() > 0;
    const bool numCoords = line_.fields.size() == 2 && line_.fields[1].text == "NumCoords";
    if (!amongRows && (line_.fields.size() == 1 || numCoords) && line_.fields[0].whole &&
        announced_.second == 0) {
      afterReference_ = numCoords;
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
    if (amongRows && ((numbers > 0 && line_.fields[0].isNumber() && !afterBlank_) || hasFormOfRow()))
      refuseRow();
    finishCurve(true);
    if (!amongRows && numbers > 0 && form_.fits(line_) && line_.fields.size() > 1 &&
        (columns_ || !readsAsTitle(line_) || numbers >= words))
      refuseRow();
    const bool gaps = words < form_.fields && !opening.empty() && !units && !unitNamedIn(line_);
    if (headings_.size() < mostHeadings)
      headings_.push_back({number_, excerpt(opening), !amongRows && form_.fits(line_) && gaps});
    if (!noteHeader() && table_.title.empty() && opening.substr(0, 4) != "sep=")
      table_.title = excerpt(line_.text.substr(0, line_.text.find_last_not_of(",;") + 1), 200);
  }

  [[noreturn]] void refuseRow() const {
    const std::vector<Field>& fields = line_.fields;
    const std::size_t expected = table_.rows() > 0 ? shape_.fields : 0;
    for (std::size_t i = 0; i < std::max(fields.size(), std::min(line_.width, expected)); ++i) {
      const bool wanted = columns_
                              ? std::count(columns_->of.begin(), columns_->of.end(), static_cast<int>(i)) > 0
                              : table_.rows() == 0 || i >= shape_.first;
      if (wanted && (i >= fields.size() || fields[i].text.empty()))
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

  void addValue(const Field& field, std::size_t column) {
    const double value = marks_.take(field, column, line_.separator, number_);
    table_.values.push_back(field.hasUnit ? value / remarks_.unit() : value);
    remarks_.noteRow(field.isNumber() && !field.hasUnit);
    if (table_.rows() > 0 && table_.startsWithCounting) {
      table_.laterWhole = table_.laterWhole || field.whole;
      table_.laterWholeWithMark =
          table_.laterWholeWithMark || (field.mark != 0 && value == std::floor(value));
    }
  }

  [[nodiscard]] bool isCoordinate(std::size_t column) const {
    return columns_ ? std::count(columns_->of.begin(), columns_->of.end(), static_cast<int>(column)) > 0
                    : column >= shape_.first && column < shape_.last;
  }

  void startTable() {
    requireNoLostRow();
    if (columns_)
      shape_.fields = line_.fields.size();
    else
      requireReadableWidth(shape_.last - shape_.first, number_, options_);
    const bool underHeader = form_.separator == line_.separator && line_.fields.size() <= form_.fields &&
                             line_.width >= form_.fields;
    if (names_.size() + 1 == line_.fields.size() && !underHeader)
      names_.insert(names_.begin(), "-");
    table_.names = underHeader || names_.size() == line_.fields.size() ? names_ : std::vector<std::string>();
    if (!underHeader)
      form_ = {line_.separator, line_.fields.size(), line_.width};
    form_.width = std::max(form_.width, line_.width);
    table_.columns = columns_;
    table_.width = columns_ ? 3 : shape_.last - shape_.first;
    table_.firstColumn = shape_.first;
    table_.startsWithCounting = sets_.empty() && table_.names.empty() && countsColumns(line_, 0);
    for (std::size_t column = 0; column < line_.fields.size(); ++column)
      if (!isCoordinate(column) && (column < mostColumnsFollowed || column == curveColumn()))
        table_.blocks.push_back({column, {}, {}});
  }

  [[nodiscard]] std::optional<std::size_t> curveColumn() const {
    return options_.curveColumn ? std::optional(static_cast<std::size_t>(*options_.curveColumn - 1))
                                : std::nullopt;
  }

  void addRow() {
    if (++total_ > maxCurvePoints)
      refuse(ErrorCode::LimitExceeded, "at line ", number_, " there are more points than the limit of ",
             maxCurvePoints);
    if (table_.rows() == 0)
      startTable();
    else if (afterBlank_)
      table_.afterBlanks.push_back(table_.rows());
    if (!isCoordinate(0)) {
      lastLabel_ = line_.fields[0].text;
      if (!line_.fields[0].isNumber() && table_.rows() > 1 && namesSummary(lastLabel_))
        refuse(ErrorCode::File, "line ", number_, " is labelled '", excerpt(lastLabel_),
               "', and seems to sum up the rows above; remove it, or give it another label if it is a point");
    }
    if (columns_) {
      for (std::size_t axis = 0; axis < 3; ++axis)
        addValue(columns_->of[axis] < 0 ? Field()
                                        : line_.fields[static_cast<std::size_t>(columns_->of[axis])],
                 axis);
    } else {
      for (std::size_t i = shape_.first; i < shape_.last; ++i) {
        addValue(line_.fields[i], i - shape_.first);
        (i == shape_.first ? table_.firstIsWhole : table_.othersAreWhole) &= line_.fields[i].whole;
      }
    }
    table_.followBlocks(line_, curveColumn());
    table_.lines.push_back(static_cast<std::uint32_t>(number_));
  }

  void finishCurve(bool atTitle) {
    if (table_.rows() == 0)
      return;
    const auto [count, where] = std::exchange(announced_, {});
    if (where > 0 && count != static_cast<double>(table_.rows()))
      refuse(ErrorCode::File, "line ", where,
             " has one number, which is neither a point nor the count of the ", table_.rows(),
             " rows after it");
    // A row of whole numbers on its own, ahead of the first title, holds counts.
    const bool counts = sets_.empty() && table_.rows() == 1 && table_.title.empty() && atTitle &&
                        std::all_of(table_.values.begin(), table_.values.end(),
                                    [](double x) { return x >= 1 && x == std::floor(x); });
    if (!counts)
      for (PointSet& set : interpret(std::move(table_), options_, remarks_.unit()))
        sets_.push_back(std::move(set));
    restart("");
    if (sets_.size() > maxCurves)
      refuse(ErrorCode::LimitExceeded, "at line ", number_, " there are more curves than the limit of ",
             maxCurves);
  }

  const ReadOptions& options_;
  DecimalMarks marks_;
  Remarks remarks_;
  std::vector<PointSet> sets_;
  RowForm form_;
  std::vector<std::string> names_;
  std::vector<Heading> headings_;
  std::string lastLabel_;
  bool afterReference_ = false; ///< The first row is announced as a reference point,
  bool referenceRow_ = false;   ///< and a comment has followed it.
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
};

} // namespace

std::vector<PointSet> readPoints(std::istream& input, const ReadOptions& options,
                                 const std::string& extension) {
  LineReader reader(input);
  refuseForeign(reader.head(), extension);
  return Parser(options).read(reader);
}

std::vector<PointSet> readPointFile(const std::string& path, const ReadOptions& options) {
  try {
    if (path == "-")
      return readPoints(std::cin, options);
    std::ifstream input = openForReading(path);
    std::error_code unknown;
    if (const auto size = std::filesystem::file_size(pathOf(path), unknown);
        !unknown && size > maxPointFileBytes)
      refuse(ErrorCode::LimitExceeded, "it is larger than the limit of 1 GiB");
    return readPoints(input, options, pathOf(path).extension().u8string());
  } catch (const Error& error) {
    throw error.within(path == "-" ? "standard input" : path);
  }
}

} // namespace shapespline::io
