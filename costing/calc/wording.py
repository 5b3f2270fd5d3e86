"""Worded items, strung together for a sentence."""

from collections.abc import Sequence

from calcnote import Label, Text


def enumerated(items: Sequence[Label], most: int = 10) -> Text:
    """`a; b; c`, counting those past `most`. Semicolons, since an item may hold commas."""
    shown = {f"p{rank}": item for rank, item in enumerate(items[:most])}
    english, french = (gap.join(f"{{{name}}}" for name in shown) for gap in ("; ", " ; "))
    if len(items) > most:
        english, french = english + "; and {more} more", french + " ; et {more} autre{more||s}"
    return Text(english, french).format(more=len(items) - most, **shown)
