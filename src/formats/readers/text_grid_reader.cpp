// A grid of numbers as text, one row of the first axis per line. It is parsed anew for each box.
#include "formats/input_error.hpp"
#include "formats/readers/point_list.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/numbers.hpp"
#include "formats/text/titles.hpp"

namespace helmholtz {
namespace {

// The rows of numbers in a file, without its titles, comments and blank rows.
class GridRows {
 public:
  GridRows(const std::string& path, char separator) : lines_(path), separator_(separator) {}

  bool next() {
    while (lines_.next(line_)) {
      if (isComment(line_.text) && !started_) above.emplace_back(uncommented(line_.text));
      if (isComment(line_.text)) continue;
      cells = splitCells(line_.text, separator_);
      const auto filled =
          std::find_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
      indent = filled - cells.begin();
      cells.erase(cells.begin(), filled);
      if (cells.empty()) continue;
      if (!started_ && isTitle()) {
        above.push_back(line_.text);
        continue;
      }
      started_ = true;
      return true;
    }
    return false;
  }

  std::string where() const { return lines_.where(line_.number); }

  std::vector<std::string> cells;
  Index indent = 0;                // blank cells before the first number
  std::vector<std::string> above;  // the titles and comments before the first row

 private:
  // A row that starts with a number and is mostly numbers is data with a fault, and must not vanish.
  bool isTitle() const {
    const Index numbers = std::count_if(cells.begin(), cells.end(), isNumber);
    return 2 * numbers < sizeOf(cells) + (isNumber(cells[0]) ? 0 : 1);
  }

  LineReader lines_;
  char separator_;
  Line line_;
  bool started_ = false;
};

// As pandas and spreadsheets put above the columns.
bool numbersItsColumns(const std::vector<std::string>& cells) {
  for (size_t i = 0; i < cells.size(); ++i)
    if (cells[i] != std::to_string(i)) return false;
  return cells.size() > 4;
}

class TextGrid : public StoredArray {
 public:
  TextGrid(const std::string& path, const ArrayShape& wanted)
      : path_(path), separator_(guessSeparator(firstLines(path))), numbers_(separator_) {
    survey();
    // "1500,5" on every line is two columns, or one with decimal commas.
    if (separator_ == ',' && columns_ == 2 && onlyDigits_ && titles().empty()) {
      if (wanted.empty())
        refuse(path,
               " has one comma on each line, which may part two columns or mark decimals. Give -shape.");
      if (samplesIn(wanted) == rows_) {
        separator_ = ';';
        numbers_ = NumberReader(separator_);
        survey();
      }
    }
    info.shape = shapeFor(wanted);
    info.description = "text";
  }

  // The lowest row above the numbers that has a title for each column, and names a coordinate.
  std::vector<std::string> titles() const {
    GridRows rows(path_, separator_);
    rows.next();
    for (const std::string& line : backwards(rows.above))
      for (const char separator : {separator_, ',', ';', '\t', ' '}) {
        std::vector<std::string> cells = titleCells(line, separator);
        if (sizeOf(cells) == columns_ + rows.indent) cells.erase(cells.begin(), cells.begin() + rows.indent);
        // The last column may be blank throughout.
        if (sizeOf(cells) == columns_ + 1 && separator != ' ') cells.pop_back();
        if (sizeOf(cells) == columns_ && namesCoordinates(cells)) return cells;
      }
    return {};
  }

  bool isAsWritten() const { return info.shape == ArrayShape{rows_, columns_}; }

  std::vector<double> read(const Box& box, SamplePart) override {
    std::vector<double> values;
    values.reserve(box.size());
    GridRows rows(path_, separator_);
    Index lineStart = 0;
    forEachRow(info.shape, box, [&](Index first) {
      for (Index sample = first; sample < first + box.count.back(); ++sample) {
        while (sample >= lineStart + sizeOf(rows.cells)) {
          lineStart += sizeOf(rows.cells);
          if (!rows.next()) refuseAsDamaged(path_, "it changed while it was read");
        }
        values.push_back(numbers_.value(rows.cells[sample - lineStart], [&] { return rows.where(); }));
      }
    });
    return values;
  }

 private:
  void survey() {
    rows_ = samples_ = 0;
    ragged_.clear();
    Index indent = 0;
    for (GridRows rows(path_, separator_); rows.next(); ++rows_) {
      if (rows_ == 0) {
        columns_ = sizeOf(rows.cells);
        indent = rows.indent;
        if (numbersItsColumns(rows.cells))
          refuse(rows.where(),
                 " numbers the columns. Save the grid alone (in pandas: header=False, index=False).");
      }
      if (rows.indent != indent)
        refuse(rows.where(), " starts in another column than the first row. Fill the blank cells.");
      if (sizeOf(rows.cells) != columns_ && ragged_.empty())
        ragged_ =
            joined(rows.where(), " has ", rows.cells.size(), " numbers, but the first row has ", columns_);
      for (const std::string& cell : rows.cells) {
        if (!numbers_.observe(cell)) refuseAsNoNumber(rows.where(), cell);
        onlyDigits_ = onlyDigits_ && cell.find_first_not_of("-0123456789") == std::string::npos;
      }
      samples_ += sizeOf(rows.cells);
    }
    if (rows_ == 0) refuse(path_, " has no rows of numbers. Save the grid with one row on each line.");
  }

  ArrayShape shapeFor(const ArrayShape& wanted) const {
    ArrayShape own{rows_, columns_};
    // The transposed shape has the right count too, but would scramble the model.
    const bool transposed = ragged_.empty() && longAxes(own).size() == 2 && wanted == backwards(own);
    if (!wanted.empty() && samplesIn(wanted) == samples_ && !transposed) return wanted;
    if (!ragged_.empty())
      refuse(ragged_, ". Complete the rows, or if the ", samples_,
             " numbers are one wrapped list, give its -shape.");
    return own;
  }

  std::string path_;
  char separator_;
  NumberReader numbers_;
  Index rows_ = 0, columns_ = 0, samples_ = 0;
  std::string ragged_;  // the first row of another length
  bool onlyDigits_ = true;
};

}  // namespace

std::unique_ptr<StoredArray> openTextGrid(const std::string& path, const ArrayShape& shape,
                                          const std::string& column) {
  auto grid = std::make_unique<TextGrid>(path, shape);
  const std::vector<std::string> titles = grid->titles();
  if (grid->isAsWritten() && (!titles.empty() || shape != grid->info.shape))
    if (auto points = gridOfPoints(*grid, titles, {path, column})) return points;
  if (!column.empty()) refuse(path, " holds a single array, which has no name. Leave out \":", column, "\".");
  const ArrayShape& own = grid->info.shape;
  if (shape.empty() && own[1] >= 2 && own[1] <= 4 && own[0] > 10 * own[1])
    grid->info.warnings.push_back(joined(
        path, " is read as a grid of ", shapeText(own), " samples. If it is a list of points, title its ",
        "columns, as in x,z,vp. If it is such a grid, give -shape ", own[0], ',', own[1], '.'));
  return grid;
}

}  // namespace helmholtz
