// Text tables with named columns, as people and spreadsheets save them. Nothing here communicates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/text/numbers.hpp"
#include "formats/text/titles.hpp"

namespace helmholtz {

class Table {
 public:
  // Refuses a table without rows, and a title that is none of `columns` (but "note" and the like).
  // A table without titles has the columns named in `untitled`, or the first few of them.
  Table(const std::string& path, const std::vector<Column>& columns,
        const std::vector<std::string>& untitled = {});

  Index rows() const { return sizeOf(rows_); }
  bool isTitled() const { return titled_; }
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
  void readRows(const TableTitles& titles);
  int placeOf(const std::string& column) const;

  std::string path_;
  bool titled_ = false;
  std::vector<TablePlace> places_;
  std::vector<Row> rows_;
  NumberReader numbers_{','};
};

}  // namespace helmholtz
