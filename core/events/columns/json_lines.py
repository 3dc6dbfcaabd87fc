"""Lines of JSON as columns of text.

polars would read a number through a float, and pass over a key that is repeated or unknown. So it sees
only flat objects whose values have all been made strings, and a row counts only if it has a value for
each of its line's keys.
"""

import numpy as np
import polars as pl

from core.basics.exact import Array, Mask
from core.events.columns.forms import forms_of
from core.events.columns.shapes import COLUMNAR
from core.events.parsing import MAX_LINE_BYTES

_FORMS = {field: form for model in COLUMNAR.values() for field, form in forms_of(model).items()}

_KEY = r'"[a-z_0-9]+" *:'
# Without control characters, surrogates and escaped quotes, so that each quote opens or closes a string.
_CODE_POINT = "(?:00[2-9a-fA-F][0-9a-fA-F]|0[1-9a-fA-F][0-9a-fA-F]{2}|[1-9a-cA-CefEF][0-9a-fA-F]{3})"
_STRING = rf'"(?:[^"\\\x00-\x1f]|\\[\\/]|\\u{_CODE_POINT})*"'
_BARE = r"true|false|null|-?(?:0|[1-9][0-9]{0,17})(?:\.[0-9]{1,30})?"
_MARK = "\x01"
"""Begins a value that stood without quotes."""
_SAMPLED_LINES = 64


def _object_of(value: str) -> str:
    pair = f" *{_KEY} *(?:{value}) *"
    return rf" *\{{{pair}(?:,{pair})*\}} *"


_PLAIN = _object_of(_STRING)
_FLAT = _object_of(f"{_STRING}|{_BARE}")


def lines_of(block: str) -> pl.Series:
    lines: pl.Series = pl.Series([block]).str.split("\n")[0]
    return lines


class JsonColumns:
    """It remembers which fields have come, because each column costs time even where it is empty."""

    def __init__(self) -> None:
        self._fields = {"type"}
        self._was_plain = False

    def texts_of(self, block: str) -> pl.DataFrame:
        """As `texts`, for its lines. While all of them are plain, it need not be split."""
        if self._was_plain and _is_plain(block):
            content = block.encode()
            texts = self._read(content)
            # No row has more values than its line has keys, so the sums decide for each.
            if 4 * sum(column.count() for column in texts) == np.count_nonzero(_are_quotes(content)):
                return self._vouched(texts, np.ones(len(texts), np.bool_), has_bare_values=False)
        return self.texts(lines_of(block), block)

    def texts(self, lines: pl.Series, block: str | None = None) -> pl.DataFrame:
        """A row for each line. One that this cannot read has no `type`.

        The `block` that the lines were split from saves joining them again.
        """
        objects, has_bare_values = _flat_objects(lines)
        if block and objects is lines:
            content = block.encode()
        else:
            content = objects.str.join("\n").cast(pl.Binary).item()
        sizes = objects.str.len_bytes().to_numpy().astype(np.int64) + 1
        pairs = _quotes(content, sizes.cumsum() - sizes) // 4
        self._learn(objects.gather_every(len(objects) // _SAMPLED_LINES + 1))
        while True:
            texts = self._read(content)
            good = texts.select(pl.sum_horizontal(pl.all().is_not_null())).to_series().to_numpy() == pairs
            is_columnar = texts["type"].is_in(list(COLUMNAR)).fill_null(False).to_numpy()
            if not self._learn(objects.filter(is_columnar & ~good)):
                break
        self._was_plain = objects is lines and bool(good.all())
        return self._vouched(texts, good, has_bare_values)

    def _read(self, content: bytes) -> pl.DataFrame:
        return pl.read_ndjson(content, schema=dict.fromkeys(sorted(self._fields), pl.String))

    def _vouched(self, texts: pl.DataFrame, good: Mask, has_bare_values: bool) -> pl.DataFrame:
        if has_bare_values or any(_FORMS[field].is_flag for field in self._fields):
            texts, are_typed = _unmarked(texts)
            good &= are_typed
        return texts if good.all() else texts.with_columns(pl.when(pl.Series(good)).then("type"))

    def _learn(self, objects: pl.Series) -> bool:
        keys = objects.str.extract_all(_KEY).explode().drop_nulls().unique().to_list() if len(objects) else []
        new = {key.strip('" :') for key in keys} & _FORMS.keys() - self._fields
        self._fields |= new
        return bool(new)


def _is_plain(block: str) -> bool:
    """Each line is short, and a flat object of strings."""
    step = MAX_LINE_BYTES // 8  # a line without a whole step in it is under two, of four bytes a character
    if any(block.find("\n", end - step, end) < 0 for end in range(step, len(block) + 1, step)):
        return False
    return bool(pl.Series([block]).str.contains(f"^{_PLAIN}(?:\n{_PLAIN})*$").item())


def _are_quotes(content: bytes) -> Mask:
    return np.asarray(np.frombuffer(content, np.uint8) == ord('"'))


def _quotes(content: bytes, starts: Array) -> Array:
    """Of each line. Counting in bytes is five times faster, and right unless a count wraps."""
    is_quote = _are_quotes(content)
    counts = np.add.reduceat(is_quote.view(np.uint8), starts, dtype=np.uint8)
    if counts.sum() == np.count_nonzero(is_quote):
        return counts
    return np.add.reduceat(is_quote, starts, dtype=np.int32)


def _flat_objects(lines: pl.Series) -> tuple[pl.Series, bool]:
    """With an empty object in place of any other line."""
    is_short = lines.str.len_bytes() <= MAX_LINE_BYTES
    others = (~(lines.str.contains(f"^{_PLAIN}$") & is_short)).arg_true()
    if not len(others):
        return lines, False
    rest = lines.gather(others)
    is_flat = rest.str.contains(f"^{_FLAT}$") & is_short.gather(others)
    quoted = rest.str.replace_all(f"({_KEY}) *({_BARE})", r'${1}"\u0001${2}"')
    flat = pl.select(pl.when(is_flat).then(quoted).otherwise(pl.lit("{}"))).to_series()
    return lines.clone().scatter(others, flat), is_flat.any()


def _unmarked(texts: pl.DataFrame) -> tuple[pl.DataFrame, Mask]:
    """A flag stands without quotes, a number may, and nothing else does."""
    good, columns = np.ones(len(texts), np.bool_), []
    for column in texts:
        form, is_bare = _FORMS[column.name], column.str.starts_with(_MARK)
        if form.is_flag or is_bare.any():
            is_null = column == f"{_MARK}null"
            if not form.is_number:
                good &= (is_null | (is_bare if form.is_flag else ~is_bare)).fill_null(True).to_numpy()
            unmarked = pl.when(~is_null).then(column.str.strip_prefix(_MARK))
            column = pl.select(unmarked.alias(column.name)).to_series()
        columns.append(column)
    return pl.DataFrame(columns), good
