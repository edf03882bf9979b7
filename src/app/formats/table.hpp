// Text tables with named columns, as people and spreadsheets save them. Nothing here communicates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/formats/box.hpp"

namespace helmholtz {

struct Column {
  // Lower case, with _ between words. The first is the name; the others are also accepted.
  std::vector<std::string> names;
  // The unit that number() returns, such as "m", "m/s", "kg/m3", "dB/cm", "Pa", "Hz", "s", "rad" or "deg".
  // A title such as "x (mm)" or "x_mm", or a cell such as "3mm", is converted to it. Empty for plain numbers.
  std::string unit = {};
};

class Table {
 public:
  // Refuses a table without rows, and a title that is none of `columns` (but "note" and "comment").
  // A table without titles has the columns named in `untitled`, or the first few of them.
  Table(const std::string& path, std::vector<Column> columns, const std::vector<std::string>& untitled = {});

  Index rows() const { return sizeOf(rows_); }
  bool has(const std::string& column) const;
  // Refuses the table if it lacks the column.
  void require(const std::string& column) const;

  // Empty for a blank cell or an absent column.
  std::string text(Index row, const std::string& column) const;
  // The same in lower case, with _ for spaces and hyphens.
  std::string keyword(Index row, const std::string& column) const;
  // Finite. Nothing for a blank cell or an absent column.
  std::optional<double> optionalNumber(Index row, const std::string& column) const;
  double number(Index row, const std::string& column) const;

  // As "sources.csv, line 7", to begin a message.
  std::string where(Index row) const;

 private:
  struct Row {
    Index line;
    std::vector<std::string> cells;
  };
  struct Place {
    const Column* column;  // null for a column that is passed over
    double scale;
  };
  int indexOf(const std::string& column) const;

  std::string path_;
  std::vector<Column> columns_;
  std::vector<Place> places_;
  std::vector<Row> rows_;
};

}  // namespace helmholtz
