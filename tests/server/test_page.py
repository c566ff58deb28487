"""The page, as a teacher uses it, in each browser that is installed."""

import io
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
from paths import TESTS

from learnerfix_nn.corpora.schema import CorpusFile
from learnerfix_nn.files.docx import WordFile, tracked_paragraphs
from learnerfix_nn.tasks.proofread.data import casebase
from learnerfix_nn.tasks.slash.corpus import read_slashed

TEXT = "😀 I live with my freind. We have a beautifull garden. I like it becuase it is big."
CLASS = f'Name,Essay\nK.Sato,"{TEXT}"\nK.Suzuki,My freind is kind.\nBo,\n'
STORY = "When the rain stopped, we walked to the station and waited for the train."
WIDTH = 360
# The page copies through this, so the tests need no browser's clipboard permission.
CLIPBOARD = "Object.defineProperty(navigator, 'clipboard', {value: {writeText: async (text) => window.copied = text}})"


@pytest.fixture(scope="module")
def playwright():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="module", params=["chromium", pytest.param("firefox", marks=pytest.mark.slow)])
def browser(request):
    names = {"chromium": ("chromium", "google-chrome"), "firefox": ("firefox", "firefox-esr")}[request.param]
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip(f"needs {request.param}")
    options = {"channel": "moz-firefox"} if request.param == "firefox" else {}
    launched = getattr(request.getfixturevalue("playwright"), request.param).launch(executable_path=program, **options)
    yield launched
    launched.close()


@pytest.fixture
def page(browser, port):
    """At a phone's width. It fails the test if it overflows, logs an error, or fetches anything from elsewhere."""
    opened, faults = browser.new_page(viewport={"width": WIDTH, "height": 700}), []
    opened.set_default_timeout(120_000)
    opened.add_init_script(f"{CLIPBOARD}; delete Map.groupBy; delete Object.groupBy")
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("request", lambda request: f"127.0.0.1:{port}" in request.url or faults.append(request.url))
    opened.goto(f"http://127.0.0.1:{port}/")
    opened.wait_for_selector("main")
    yield opened
    assert opened.evaluate("document.documentElement.scrollWidth") <= WIDTH
    assert faults == []
    opened.close()


def check(page, text=None):
    if text is not None:
        page.fill("#text", text)
    page.click("#run")
    page.wait_for_selector("#status:empty", state="attached")


def states(page):
    return [mark.get_attribute("class").split()[1] for mark in page.locator(".mark").all()]


def copied(page, button="#copy"):
    page.click(button)
    return page.evaluate("window.copied")


def downloaded(page, button):
    if page.context.browser.browser_type.name == "firefox":  # Playwright is not told of a stock Firefox's downloads.
        page.evaluate("window.saved = new Promise((done) => URL.createObjectURL = (blob) => done(blob) ?? '#'); 0")
        page.evaluate("HTMLAnchorElement.prototype.click = () => {}; 0")
        page.click(button)
        return bytes(page.evaluate("async () => [...new Uint8Array(await (await window.saved).arrayBuffer())]"))
    with page.expect_download() as download:
        page.click(button)
    return Path(download.value.path()).read_bytes()


def open_files(page, **contents):
    files = [
        {"name": name.replace("_", "."), "mimeType": "application/octet-stream", "buffer": content}
        for name, content in contents.items()
    ]
    page.set_input_files("#file", files)


def open_class(page):
    open_files(page, class_csv=CLASS.encode())
    page.select_option("#columns select", "Essay")
    page.wait_for_selector("#pupils >> text=0 of 1 decided")


def test_decisions_stay_with_their_sentences_until_they_are_cleared(page):
    check(page, TEXT)
    for key in "aad":
        page.keyboard.press(key)
    decided = ["accepted", "accepted", "dismissed"]
    check(page, f"It is sunny today. {TEXT}")
    assert states(page) == decided
    for view in ("slash", "Japanese", "English"):
        page.check(f"[value={view}]")
    page.reload()
    page.wait_for_selector(".mark")
    assert states(page) == decided
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#clear")
    page.reload()
    page.wait_for_selector("main")
    assert (page.input_value("#text"), page.is_visible("#review")) == ("", False)


def test_a_hint_shows_its_answer_on_a_click_and_notes_may_be_in_japanese(page):
    check(page, TEXT)
    page.check("#hints")
    assert "friend" not in page.inner_text("#card") and not page.is_visible("#accept")
    page.select_option("#notes", "ja")
    page.click("#reveal")
    assert "「friend」は" in page.inner_text("#note") and page.inner_text("#category") == "つづり"
    page.click("#accept")
    assert states(page) == ["accepted", "open", "open"] and page.is_visible("#reveal")
    with zipfile.ZipFile(io.BytesIO(downloaded(page, "#word"))) as word:
        assert "ここを直してみましょう" in word.read("word/comments.xml").decode()
        assert b"friend" not in word.read("word/document.xml")


def test_a_copy_has_what_was_typed_since_and_markup_stays_text(page):
    check(page, TEXT)
    page.keyboard.press("a")
    typed = f"<img src=x onerror=alert(1)>\n\n{TEXT} Bye."
    page.fill("#text", typed)
    assert copied(page) == page.text_content("#essay") == typed.replace("freind", "friend")
    assert "has changed" in page.inner_text("#progress") and not page.locator("img").count()


def test_a_result_leaves_the_focus_alone_and_keys_act_on_the_mark_in_focus(page):
    page.fill("#text", TEXT)
    page.keyboard.press("Control+Enter")
    page.wait_for_selector(".mark")
    page.keyboard.type(" ad")
    assert (page.input_value("#text"), states(page)) == (f"{TEXT} ad", ["open"] * 3)
    page.locator(".mark").last.focus()
    page.locator(".mark").last.dispatch_event("keydown", {"key": "d", "isComposing": True})
    page.keyboard.press("a")
    assert states(page) == ["open", "open", "accepted"]


def test_copy_and_word_apply_undecided_corrections_only_when_asked(page):
    check(page, TEXT)
    page.keyboard.press("a")
    assert "the 2 not yet decided" in page.inner_text("#text-open")
    for wrong in ("becuase", None):
        (_, in_word), *_ = tracked_paragraphs(downloaded(page, "#word"), "a")
        assert in_word == copied(page) and "friend" in in_word and ("becuase" in in_word) == bool(wrong)
        page.check("#text-open input")


def test_a_word_file_that_is_typed_into_keeps_its_picture(page):
    open_files(page, a_docx=(TESTS / "faults/word/tracked-with-picture.docx").read_bytes())
    page.wait_for_selector("#review")
    check(page, "My freind wrote this. " + page.input_value("#text"))
    page.click("#accept-all")
    marked = downloaded(page, "#word")
    assert b"word/media/" in marked
    assert WordFile(marked, "a").text == copied(page) and "My friend wrote" in copied(page)


def test_a_class_keeps_its_decisions_and_goes_back_whole(page):
    open_class(page)
    page.click("#accept")
    page.click("#pupils >> text=Bo")
    assert (page.input_value("#text"), page.is_visible("#review")) == ("", False)
    page.click("#pupils >> text=K.Sato")
    assert states(page) == ["accepted", "open", "open"] and "1 of 3 decided" in page.inner_text("#pupils")
    table = downloaded(page, "[data-format=table]").decode()
    assert TEXT.replace("freind", "friend") in table and "My friend" not in table
    assert "K.Suzuki" in downloaded(page, "[data-format=report]").decode()
    archive = zipfile.ZipFile(io.BytesIO(downloaded(page, "[data-format=zip]")))
    assert archive.namelist() == ["K.Sato.docx", "K.Suzuki.docx", "Bo.docx"]


def test_several_files_and_a_later_sheet_open_and_a_bad_file_is_named_by_the_button(page):
    open_files(page, one_txt=b"My freind is kind.", two_doc=b"old", three_txt=b"It is fine.")
    page.wait_for_selector("#status.error >> text=two.doc")
    assert page.locator("#status").bounding_box()["y"] - page.locator("#choose").bounding_box()["y"] < 120
    open_files(page, marks_xlsx=(TESTS / "faults/files/marks-then-essays.xlsx").read_bytes())
    page.select_option("#columns select", "Essay")
    page.wait_for_selector("#title >> text=Aiko")
    assert page.locator("#pupils b").all_text_contents() == ["one", "three", "Aiko"]
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "[data-format=table]")))
    assert [sheet["C1"].value for sheet in book] == ["Corrected"] * 2


def slash_view(page, text):
    page.check("[value=slash]")
    page.wait_for_selector("#style-notes >> text=clause")
    check(page, text)


def test_slashes_are_added_moved_and_removed_and_become_training_text(page, tmp_path):
    slash_view(page, "We walked / to the old station.")
    gap = page.locator(".gap").nth
    gap(1).drag_to(gap(0))
    gap(3).click()
    assert copied(page, "#copy-slashed") == "We / walked to the / old station. //"
    gap(0).focus()
    for key in ("Shift+ArrowRight", "ArrowRight", "ArrowRight", "Space", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    check(page)
    assert copied(page, "#copy-slashed") == page.text_content("#groups") == "We walked / to the old / station. //"
    (tmp_path / "own.txt").write_bytes(downloaded(page, "#save-slashed"))
    (record,) = read_slashed(CorpusFile(tmp_path / "own.txt"), [])
    assert [record["text"][edit["start"] :] for edit in record["edits"]] == ["to the old station.", "station."]


def test_line_breaks_and_answer_blanks_survive_slashing(page):
    text = f"A: Where is (      ) bag?\nB: It is ______ the desk.\n\n{STORY}"
    slash_view(page, text)
    shown = page.text_content("#groups")
    assert shown.replace(" //", "").replace(" /", "") == text and "(      )" in shown and "stopped, / we" in shown
    page.fill("#text", f"{STORY} The end")
    assert copied(page, "#copy-slashed").endswith("train. // The end")


def test_japanese_cases_are_added_found_and_disabled_at_once(page, base):
    page.check("[value=Japanese]")
    check(page, "Githubでメールを送ります。")
    assert (page.inner_text("#run"), page.inner_text("#accept")) == ("チェック", "採用")
    page.click("#accept")
    page.fill("#before", "メールを送ります。")
    page.fill("#after", "メールを送信します。")
    page.keyboard.press("Enter")
    page.wait_for_selector("#new-case >> text=追加しました")
    assert casebase.read(base).cases[-1].after == "メールを送信します。"
    assert states(page) == ["accepted", "open"]
    page.locator(".mark").last.click()
    assert page.locator("#change > *").all_text_contents() == ["送り", "送信し"]
    page.fill("#case-search", "送信")
    page.wait_for_selector("#case-count >> text=1 件")
    for label, marks in (("無効", 1), ("有効", 2)):
        page.click("#case-list input")
        page.wait_for_selector(f"#cases >> text={label}にしました")
        assert page.locator(".mark").count() == marks
