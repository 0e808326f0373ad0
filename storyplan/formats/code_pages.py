"""Which legacy code page a file is in, when it does not say.

Each candidate decodes the words that hold high bytes, and is scored by how much they look like
words of one language. Statistical detectors need running prose; a graph file may hold three
accented names. The caller always tells the user of the guess.
"""

import re
import unicodedata
from itertools import islice, pairwise

from storyplan.formats.faults import Fault

_WESTERN = ("àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "åæøé")
_CENTRAL = ("áčďéěíňóřšťúůýžäľĺôŕ", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ")
# Of two readings that look equally good, the earlier wins.
_ALPHABETS = {
    "cp1252": (*_WESTERN, "šžäöõü", "áéíóúýþðæö"),
    "cp1250": _CENTRAL,
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ",),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1254": ("çğıöşüâî",),
    "iso8859-2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp1253": ("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",),
    "koi8-r": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюя",),
    "cp866": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюя",),
    "cp1255": ("אבגדהוזחטיכךלמםנןסעפףצץקרשת",),
    "cp1256": ("ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي",),
}
# For each East Asian page, the standard that holds its everyday characters, and their rows there.
_EVERYDAY = {
    "cp932": ("euc_jp", ((0xA1, 0xA5), (0xB0, 0xCF))),
    "cp949": ("euc_kr", ((0xA1, 0xA1), (0xB0, 0xC8))),
    "gb18030": ("gb2312", ((0xA1, 0xA3), (0xB0, 0xD7))),
    "cp950": ("big5", ((0xA1, 0xC6),)),
    "euc_jp": ("euc_jp", ((0xA1, 0xA5), (0xB0, 0xCF))),
}
_VOWELS = set("аеёиоуыэюяіїєαεηιουωάέήίόύώ")
_PUNCTUATION = set("‘’“”„–—…€£°§©®™«»·×µ½¼²³±¿¡ºª•\xa0´")
# A sign before a letter, a letter that only ends words before one, or one that only starts them.
_MISPLACED = re.compile(r"[”…€£§©®™»·×½¼²³±ºª•ךםןףץς](?=[^\W\d])|(?<=\w)þ")
_WORD = re.compile(rb"[@-~\x80-\xff]+")
_UTF8_PAIR = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def guess(data: bytes, line: int) -> tuple[str, str]:
    """The likeliest encoding, and a word as it reads in it."""
    found = (match[0] for match in _WORD.finditer(data) if not match[0].isascii())
    words = list(dict.fromkeys(word[:200] for word in islice(found, 2000)))[:300]
    if 2 * sum(not _UTF8_PAIR.sub(b"", word).isascii() for word in words) <= len(words):
        raise Fault("mostly UTF-8, but not on this line: mend it, or give --encoding", line)
    scores = {page: _score(page, words) for page in (*_ALPHABETS, *_EVERYDAY)}
    for page in sorted(scores, key=lambda page: -scores[page]):
        try:
            data.decode(page)
        except UnicodeDecodeError:
            continue
        return page, words[0].decode(page, "replace")
    raise Fault("in no encoding that can be recognised: give --encoding", line)


def _score(page: str, words: list[bytes]) -> float:
    """About one point for each high byte that reads well."""
    texts = [word.decode(page, "replace") for word in words]
    if page in _EVERYDAY:
        return sum(_east_asian_score(text, page) for text in texts)
    fit = max(sum(_fit(text, alphabet) for text in texts) for alphabet in _ALPHABETS[page])
    # By far the commonest page gets the benefit of the doubt.
    return fit * (1.05 if page == "cp1252" else 1) - sum(map(_oddness, texts))


def _fit(word: str, alphabet: str) -> float:
    return sum(_letter_fit(c, alphabet) for c in word if not c.isascii())


def _letter_fit(c: str, alphabet: str) -> float:
    if c.lower()[0] in alphabet or (c == "İ" and "ı" in alphabet):
        return 1
    # A list of names may well mix the languages of one page.
    return 0.9 if c in _PUNCTUATION else 0.7 if c.isalpha() else -1 if c.isprintable() else -5


def _oddness(word: str) -> float:
    """Marks of a wrong page: misplaced capitals and signs, mixed scripts, no vowels."""
    letters = "".join(c for c in word if c.isalpha())
    high = sum(not c.isascii() for c in letters)
    scripts = {unicodedata.name(c, "?").split()[0] for c in letters}
    odd = float(len(_MISPLACED.findall(word)))
    odd += any(not b.isascii() and b.isupper() for _, b in pairwise(letters)) and not word.isupper()
    if len(scripts) > 1:
        return odd + 2 * high
    if scripts == {"LATIN"}:
        return odd + high * (high > 1 and high > 0.8 * len(letters))
    if scripts <= {"CYRILLIC", "GREEK"}:
        vowels = sum(c.lower() in _VOWELS for c in letters)
        odd += high > 2 and not 0.2 <= vowels / high <= 0.7
        return odd + high * (0.1 if word.isupper() else 0.03 if word.islower() else 0)
    return odd + 0.02 * high


def _east_asian_score(word: str, page: str) -> float:
    standard, rows = _EVERYDAY[page]
    score = 0.0
    for c in word:
        if not c.isascii():
            code = c.encode(standard, "ignore")
            everyday = len(code) == 2 and any(low <= code[0] <= high for low, high in rows)
            score += (2.05 if "ぁ" <= c <= "ヿ" and page != "gb18030" else 1.9) if everyday else -1
    beside_latin = sum(
        a.isascii() != b.isascii() and (a if a.isascii() else b).isalpha()
        for a, b in pairwise(word)
    )
    return score - 1.5 * beside_latin
