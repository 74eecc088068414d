"""From bytes to text: the one place that knows about encodings."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from taktline.model import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WESTERN = ("äöüß", "àâæçéèêëîïôœùûü", "áéíñóúü¿¡", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "éëïöèü")
# A task list has too few accented letters for statistics to tell Latin code pages apart. What does tell them apart is
# that the wrong page yields letters that no one language has. The likeliest page comes first.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "áäčďéíĺľňóôŕšťúýž"),
    "cp1254": ("çğıİöşüâ",),
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_SIGNS = "\xa0°ºªØø±×µ²³½¼¾€£§®©™«»“”„‘’–—…•·´"  # noqa: RUF001
_SIGN_IN_WORD = re.compile(r"[A-Za-z][±²³½¼¾£§®©™«»“”„•][a-z]|[a-z][À-ÖÙ-ÝŠŽŒ]|[^\x00-\x7f]{4}")
_OTHER_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"]
_OTHER_PAGES += ["cp932", "gb18030", "cp949", "cp950"]
_SAMPLE = 200_000


class Decoded(NamedTuple):
    """Text with "\\n" for its line ends. `assumptions` tells of a code page that had to be guessed."""

    text: str
    encoding: str
    assumptions: list[str]


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Read bytes as text, or refuse them as empty, cut short or binary."""
    assumptions = []
    encoding = encoding or _unicode_form(data)
    if encoding is None:
        _refuse_binary(data[:_SAMPLE].decode("latin-1"))
        _refuse_mixture(data)
        encoding = _code_page(data)
        assumptions.append(
            f"The file is not Unicode; it was read as {encoding}. If letters look wrong, set the encoding."
        )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if error.end >= len(data) and encoding.startswith("utf"):
            raise InputError.at("", "the file is cut short: it ends in the middle of a character") from None
        raise InputError.at(f"byte {error.start + 1}", f"is not {encoding} text; set another encoding") from None
    except (LookupError, ValueError):
        raise InputError.at("encoding", f'"{encoding}" is not known; try utf-8, utf-16 or cp1252') from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    _refuse_binary(text)
    if not text.strip():
        raise InputError.at("", "the file is empty")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := re.fullmatch(r"\s*```\w*(\n.*\n)```\s*", text, re.DOTALL):  # Copied from a chat.
        text = fenced[1]
    return Decoded(text, encoding, assumptions)


def _refuse_binary(text: str) -> None:
    position = text.rstrip("\x00").find("\x00")
    if position >= 0 and re.search("[\x01-\x08]", text):
        raise InputError.at("", "the file is neither text nor a workbook; save it as .xlsx or CSV")
    if position >= 0:
        raise InputError.at(_line_at(text, position), "holds a NUL character; remove it, or set the encoding")


def _refuse_mixture(data: bytes) -> None:
    """UTF-8 with a few letters pasted in from a code page. Read as that page, all of its other letters would garble."""
    text = data.decode("utf-8", errors="replace")
    strays = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) >= (2 if strays <= 2 else 4) * strays:
        place = _line_at(text, text.index("\ufffd"))
        raise InputError.at(place, "has a letter that is not UTF-8 like the rest; type it again, or set the encoding")


def _line_at(text: str, position: int) -> str:
    return f"line {text.count(chr(10), 0, position) + 1}"


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        cut_short = error.reason == "unexpected end of data" and not data[: error.start].isascii()
        return "utf-8" if cut_short else None
    return "utf-8"


def _code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    for page, alphabets in _ALPHABETS.items():
        text = sample.decode(page, errors="replace")
        letters = {letter for letter in set(text) if not letter.isascii() and letter not in _SIGNS}
        if any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets) and not _SIGN_IN_WORD.search(
            text
        ):
            return page
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _SIGN_IN_WORD.search(western):
        return "cp1252"  # Several western languages in one file.
    if (
        re.search("[\u3041-\u30fa]{3}", japanese := sample.decode("cp932", errors="replace"))
        and "\ufffd" not in japanese
    ):
        return "cp932"  # Its kana also read as rare Korean syllables, which misleads the statistics.

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    if best and best.encoding == "cp949" and not re.search("[\uac00-\ud7a3] [\uac00-\ud7a3]", str(best)):
        with suppress(UnicodeDecodeError):  # Chinese reads as Korean too, but has no spaces between its words.
            sample.decode("gb2312")
            return "gb18030"
    return best.encoding if best else "latin-1"
