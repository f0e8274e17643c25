// The manual's examples, run as they are printed.
#include "rod.hpp"

using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(manual)

struct Block {
  std::string language;
  std::string text;
};

std::vector<Block> blocks_of(const std::string& page) {
  std::vector<Block> blocks;
  bool inside = false;
  for (const std::string& line : fdverify::reports::lines_of(page)) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) blocks.push_back({line.substr(3), ""});
    } else if (inside) {
      blocks.back().text += line + "\n";
    }
  }
  return blocks;
}

std::vector<std::filesystem::path> pages() {
  std::vector<std::filesystem::path> all{source_folder() / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "docs"))
    all.push_back(entry.path());
  return all;
}

BOOST_AUTO_TEST_CASE(every_whole_case_passes) {
  int cases = 0;
  for (const std::filesystem::path& page : pages()) {
    for (const auto& [language, text] : blocks_of(read_file(page))) {
      if (language != "toml" || !holds(text, "[problem]") || !holds(text, "[expect]") ||
          holds(text, "command ="))
        continue;
      const Scratch here;
      here.write(page.stem().string() + ".toml", text);
      check_ran(here.shell("fdverify run . --no-plots"), 0);
      ++cases;
    }
  }
  BOOST_TEST(cases >= 2);
}

/// In a `console` block, a line after "$ " is a command and the lines below are what it prints,
/// with
/// "..." for lines left out. A page's commands share one folder.
BOOST_AUTO_TEST_CASE(every_console_example_prints_what_it_shows) {
  int commands = 0;
  for (const std::filesystem::path& page : pages()) {
    const Scratch here;
    for (const auto& [language, text] : blocks_of(read_file(page))) {
      if (language != "console") continue;
      Ran ran;
      for (const std::string& line : fdverify::reports::lines_of(text)) {
        if (line.starts_with("$ ")) {
          ran = here.shell(line.substr(2));
          BOOST_TEST((ran.code == 0 || holds(text, "FAIL") || holds(text, "error:")),
                     page << ": " << line << "\n"
                          << ran.err);
          ++commands;
        } else if (line != "...") {
          BOOST_TEST(holds(ran.out + ran.err, line), page << " shows\n"
                                                          << line << "\nbut the program printed\n"
                                                          << ran.out);
        }
      }
    }
  }
  BOOST_TEST(commands >= 10);
}

BOOST_AUTO_TEST_CASE(every_link_leads_somewhere) {
  for (const std::filesystem::path& page : pages()) {
    std::string text = read_file(page);
    for (const Block& block : blocks_of(text)) {
      text = fdverify::reports::replace_all(text, block.text, "");
    }
    for (std::size_t at = text.find("]("); at != text.npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find_first_of(")#", at) - at - 2);
      if (!target.starts_with("http"))
        BOOST_TEST(exists(page.parent_path() / target), page << " links to " << target);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
