import pytest

from tests.files.spreadsheets.made import rows_of
from xl_timetable.files.spreadsheets.read import read_all, read_any

LINES = {
    "cp1252": ["Núñez;Cálculo", "Conceição;Introdução à Física", "Bélanger;Algèbre", "Größler;Übung", "Cantù;Attività"],
    "cp1251": ["Лесовская;Физика", "Їжакевич;Вища математика"],
    "cp1250": ["Wróblewski;Ćwiczenia z języka", "Dvořáček;Účetnictví", "Szőllősi;Előadás"],
    "cp1254": ["Yıldırım;Türk Dili Tarihi", "Çağlayan;İşletme"],
    "cp1256": ["سامر الحداد;الرياضيات"],
    "gb18030": ["王晓岚;高等数学"],
    "cp950": ["陳雅婷;微積分"],
    "cp932": ["森山;線形代数", "たなか;プログラミング"],
    "cp949": ["김하늘;미적분학"],
    "cp1253": ["Παπαδάκη;Φυσική"],
    "cp1255": ["לוי;מבוא לכלכלה"],
    "cp874": ["สมชาย;คณิตศาสตร์"],
    "cp866": ["Лесовская;Физика"],
    "mac_roman": ["Bélanger;Algèbre générale"],
}


@pytest.mark.parametrize(("encoding", "line"), [(encoding, line) for encoding in LINES for line in LINES[encoding]])
def test_one_line_tells_its_code_page(encoding, line):
    data = f"Lecturer;Course\r\n{line}\r\n".encode(encoding)
    assert rows_of(data)[1] == line.split(";")
    assert read_any(data, "load.csv").guesses[0] == encoding


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("line", ["Ames\tOptics", "王晓岚\t高等数学上", "Лесовская\tФизика"])
def test_unicode_is_no_guess_and_no_answer_overrules_it(mark, encoding, line):
    data = f"{mark}{line}\r\n".encode(encoding)
    assert rows_of(data, encoding="cp1250") == [line.split("\t")]
    assert read_any(data, "load.csv").guesses == ()


def test_a_close_guess_comes_with_its_rivals_and_can_be_overruled():
    data = "Peña;2".encode("cp1252")
    book = read_any(data, "load.csv")
    assert book.doubtful and len({data.decode(one, "replace") for one in book.guesses}) == len(book.guesses)
    assert book.guesses[0] == "cp1252" and "cp1250" in book.guesses
    assert rows_of(data, encoding="cp1250") == [["Peńa", 2]]
    assert not read_any(data, "load.csv", "cp1250").doubtful


def test_a_clear_guess_is_reported_but_not_doubted():
    book = read_any("Преподаватель;Дисциплина\nЛесовская;Физика".encode("cp1251"), "load.csv")
    assert len(book.guesses) > 1 and not book.doubtful


def test_utf8_with_a_line_from_elsewhere_keeps_both_and_is_doubted():
    data = "Лесовская;Физика\n".encode() + "Müller;Optik".encode("cp1252")
    assert rows_of(data) == [["Лесовская", "Физика"], ["Müller", "Optik"]]
    assert read_any(data, "load.csv").doubtful


def test_files_of_a_set_spell_a_lecturer_alike():
    short, long = (text.encode("cp1250") for text in ("Ţurcanu;2", "Ţurcanu;Învăţământ şi cercetare ştiinţifică"))
    assert rows_of(short)[0][0] != "Ţurcanu"
    books = read_all([(short, "a.csv"), (long, "b.csv")])
    assert [sheet.cells[1, 1] for book in books for sheet in book.sheets.values()] == ["Ţurcanu", "Ţurcanu"]
