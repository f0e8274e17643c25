#include <sys/resource.h>

#include <csignal>
#include <set>
#include <thread>

#include "folder.hpp"
#include "support/scratch.hpp"

BOOST_FIXTURE_TEST_SUITE(files, fdverify::reports::testing::Scratch)

using namespace fdverify::reports;
using testing::has;

/// While this lives, a write past 1000 bytes fails as it would on a full disk.
struct SmallDisk {
  rlimit before{};
  void (*handler)(int) = std::signal(SIGXFSZ, SIG_IGN);

  SmallDisk() {
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{1000, before.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
  }
  ~SmallDisk() {
    setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
  }
};

template <class Write>
std::string failure_on_a_small_disk(const Write& write) {
  const SmallDisk disk;
  try {
    write(std::string(5000, 'x'));
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return {};
}

BOOST_AUTO_TEST_CASE(a_failed_write_keeps_the_old_file_and_leaves_nothing_else) {
  write_file(root / "a/b.txt", "old");
  const std::string failure =
      failure_on_a_small_disk([&](const std::string& text) { write_file(root / "a/b.txt", text); });
  BOOST_TEST(has(failure, "b.txt: File too large"));
  BOOST_TEST(read_back(root / "a/b.txt") == "old");
  BOOST_TEST(listing() == "a a/b.txt");
}

BOOST_AUTO_TEST_CASE(a_full_output_folder_holds_no_part_of_a_file) {
  const std::string failure = failure_on_a_small_disk(
      [&](const std::string& text) { OutputFolder(root, "run").write("results.json", text); });
  BOOST_TEST(has(failure, "results.json: File too large"));
  BOOST_TEST(listing() == ".fdverify-run");
}

BOOST_AUTO_TEST_CASE(plain_names_are_their_own_stems) {
  for (const std::string name : {"heat-ftcs", "sweep.a_0.5", "热传导", "Schrödinger"}) {
    BOOST_TEST(file_stem(name) == name);
  }
}

BOOST_AUTO_TEST_CASE(other_names_give_harmless_and_distinct_stems) {
  const std::vector<std::string> names{"",
                                       ".",
                                       "..",
                                       "../up",
                                       "/etc/x",
                                       "a/b",
                                       "a b",
                                       "a_b",
                                       "-rf",
                                       "|cmd",
                                       testing::hostile_text,
                                       std::string(999, 'a'),
                                       std::string(1000, 'a')};
  std::set<std::string> stems;
  for (const std::string& name : names) {
    const std::string stem = file_stem(name);
    BOOST_TEST(stem.find_first_of("/\\ '\"`$|<>\n") == std::string::npos);
    BOOST_TEST(stem.find_first_not_of(".-") == 0U);
    BOOST_TEST(stem.size() < 200U);
    stems.insert(stem);
  }
  BOOST_TEST(stems.size() == names.size());
}

BOOST_AUTO_TEST_CASE(a_rerun_removes_its_own_files_and_no_others) {
  {
    OutputFolder folder(root, "run");
    for (const char* name : {"old.csv", "plots/a/x.svg", "plots/b/x.svg"}) folder.write(name, "1");
  }
  OutputFolder(root, "solve").write("solution.csv", "2");
  write_file(root / "plots/b/mine.svg", "3");
  OutputFolder(root, "run").write("new.csv", "4");
  BOOST_TEST(listing() ==
             ".fdverify-run .fdverify-solve new.csv plots plots/b plots/b/mine.svg solution.csv");
}

BOOST_AUTO_TEST_CASE(a_users_file_in_the_way_is_kept) {
  write_file(root / "index.html", "mine");
  write_file(root / "index.html.orig", "mine too");
  OutputFolder folder(root, "run");
  folder.write("index.html", "report");
  BOOST_TEST(read_back(root / "index.html") == "report");
  BOOST_TEST(read_back(root / "index.html.orig") == "mine too");
  BOOST_TEST(read_back(root / "index.html.orig2") == "mine");
  BOOST_TEST(has(folder.notes().at(0), "index.html.orig2"));
}

BOOST_AUTO_TEST_CASE(a_file_changed_in_one_byte_is_kept_whatever_its_date) {
  OutputFolder(root, "run").write("plots/x.gp", "set a");
  const auto date = last_write_time(root / "plots/x.gp");
  write_file(root / "plots/x.gp", "set b");
  last_write_time(root / "plots/x.gp", date);
  std::filesystem::create_symlink("nowhere", root / "link");
  OutputFolder folder(root, "run");
  for (const char* content : {"first", "second"}) {
    for (const char* name : {"plots/x.gp", "link"}) folder.write(name, content);
  }
  BOOST_TEST(read_back(root / "plots/x.gp.orig") == "set b");
  BOOST_TEST(is_symlink(root / "link.orig"));
  BOOST_TEST(folder.notes().size() == 2U);
}

BOOST_AUTO_TEST_CASE(a_list_without_checksums_is_judged_by_the_times_of_its_files) {
  for (const char* name : {"stale.csv", "logs/a.log", "edited.csv", "moved.csv", "older"}) {
    write_file(root / name, name);
  }
  append_to_file(root / ".fdverify-run", "edited.csv\nmoved.csv\nlogs/a.log\nstale.csv\n");
  std::this_thread::sleep_for(std::chrono::milliseconds(30));  // a tick of the files' clock
  append_to_file(root / "edited.csv", "mine");
  rename(root / "older", root / "moved.csv");
  OutputFolder(root, "run", "logs/").write("new.csv", "");
  BOOST_TEST(listing() == ".fdverify-run edited.csv logs logs/a.log moved.csv new.csv");
  OutputFolder(root, "run").write("new.csv", "");
  BOOST_TEST(listing() == ".fdverify-run edited.csv moved.csv new.csv");
}

BOOST_AUTO_TEST_CASE(a_forged_list_removes_nothing_outside) {
  write_file(root / "precious", "1");
  write_file(root / "out/.fdverify-run",
             "../precious\n" + (root / "precious").string() + "\nlink/precious\n..\n.\n");
  std::filesystem::create_directory_symlink(root, root / "out/link");
  const OutputFolder folder(root / "out", "run");
  BOOST_TEST(read_back(root / "precious") == "1");
}

BOOST_AUTO_TEST_CASE(a_folder_that_cannot_be_made_is_named) {
  write_file(root / "file", "");
  BOOST_CHECK_EXCEPTION(OutputFolder(root / "file/out", "run"), std::runtime_error,
                        [](const auto& error) { return has(error.what(), "file/out"); });
}

BOOST_AUTO_TEST_SUITE_END()
