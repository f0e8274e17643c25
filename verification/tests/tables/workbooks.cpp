#include "reading.hpp"

BOOST_AUTO_TEST_SUITE(workbooks)

using namespace fdverify;
using namespace fdverify::testing;

/// A workbook whose second sheet has these rows, zipped by Python.
std::vector<TableSeries> read_workbook(const std::string& rows) {
  const Scratch here;
  here.write("rows.xml", rows);
  here.write("pack.py", R"(
import zipfile
with zipfile.ZipFile('t.xlsx', 'w', zipfile.ZIP_DEFLATED) as z:
    z.writestr('xl/workbook.xml', '<workbook><sheets><sheet name="notes" r:id="a"/>'
               '<sheet name="study" r:id="b"/></sheets></workbook>')
    z.writestr('xl/_rels/workbook.xml.rels', '<Relationships><Relationship Id="b" Target="/xl/2.xml"/>'
               '<Relationship Id="a" Target="1.xml"/></Relationships>')
    z.writestr('xl/sharedStrings.xml', '<sst><si><t>N</t></si>'
               '<si><r><t>L</t></r><r><t>2 error</t></r></si></sst>')
    z.writestr('xl/1.xml', '<x:worksheet><x:sheetData/></x:worksheet>')
    z.writestr('xl/2.xml', '<worksheet><sheetData>%s</sheetData></worksheet>' % open('rows.xml').read())
)");
  BOOST_TEST_REQUIRE(here.shell("python3 pack.py").code == 0);
  return read_series_file(here.path() / "t.xlsx", {}, Sought::errors);
}

const std::string three_levels = R"(
<row r="1"><c r="A1" t="inlineStr"><is><t>Study 2, at t = 1</t></is></c></row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="s"><v>1</v></c></row>
<row r="4"><c r="B4"><v>10</v></c><c r="D4"><v>0.16</v></c></row>
<row><c/><c><f>2*B4</f><v>20</v></c><c/><c><v>4E-2</v></c></row>
<row r="6"><c r="B6"><v>40</v></c><c r="D6"><v>0.01</v></c><c r="XFD6" s="1"/></row>
)";

void check_workbook_refused(const std::string& rows, const std::string& part) {
  BOOST_CHECK_EXCEPTION(read_workbook(rows), InputError,
                        [&](const InputError& error) { return holds(error.what(), part); });
}

BOOST_AUTO_TEST_CASE(cells_keep_their_places) {
  const TableSeries series = read_workbook(three_levels).at(0);
  check_order(series, 2);
  BOOST_TEST(series.reading == "'L2 error' against h = 1/'N', rows 4 to 6");
}

BOOST_AUTO_TEST_CASE(a_cell_without_a_number_is_not_lost) {
  const auto with_last = [](const std::string& cell) {
    return three_levels + R"(<row><c r="B7"><v>80</v></c><c r="D7")" + cell + "</c></row>";
  };
  BOOST_TEST(std::isnan(read_workbook(with_last(" t='e'><v>#NUM!</v>")).at(0).points.at(3).value));
  check_workbook_refused(with_last("><f>D6/4</f><v/>"), "row 7: '=D6/4'");
}

BOOST_AUTO_TEST_CASE(what_is_damaged_or_too_large_is_refused) {
  check_workbook_refused("<row>", "damaged");
  check_workbook_refused(R"(<row><c t="s"><v>2</v></c></row>)", "missing");
  check_workbook_refused(R"(<row r="4000000000"><c><v>1</v></c></row>)", "10000 rows");
  check_workbook_refused(R"(<row><c r="XFD1"><v>1</v></c></row>)", "200 columns");
  check_workbook_refused(std::string(std::size_t{20} << 20U, ' '), "once expanded");
}

BOOST_AUTO_TEST_SUITE_END()
