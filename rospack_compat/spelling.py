"""Finds the known name that someone most likely meant, and only one that a person would agree with.

Names are compared word by word, since a long shared part proves nothing: ``lidar_description`` and
``radar_description`` differ in two letters of 17, but those are two of the five letters of one word.
"""

import re
from collections.abc import Iterable

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+")
_FILE_ENDING = re.compile(r"(?:\.(?:dae|glb|obj|stl|launch|py|urdf|xacro|xml|ya?ml)){1,3}$", re.IGNORECASE)
_MOST_EDITS = 2
# The shortest word in which a letter may be missing, in which one may be wrong, and in which two may be.
_FOR_MISSING_LETTER, _FOR_WRONG_LETTER, _FOR_TWO_EDITS = 3, 4, 8
# How two names differ, the most likely mistake first.
_CASE, _SEPARATORS, _ONE_EDIT, _ENDING, _WORD_ORDER, _TWO_EDITS, _NUMBER = range(7)


def closest_name(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that differs from ``name`` by a likely mistake, or None.

    A name that differs only in a number is the last choice, and no choice if there are several such names.
    """
    stem = _FILE_ENDING.sub("", name)
    words, letters = _words(name), set(name.lower())
    ranked = []
    for other in known:
        if other == name:
            continue
        if stem and other.startswith(stem) and _FILE_ENDING.sub("", other) == stem:
            ranked.append((_ENDING, other))
        # These two cheap tests rule out nearly every name.
        if abs(len(other) - len(name)) > 2 * _MOST_EDITS or len(letters ^ set(other.lower())) > 2 * _MOST_EDITS:
            continue
        difference = _CASE if other.lower() == name.lower() else _difference(words, _words(other))
        if difference is not None:
            ranked.append((difference, other))
    if not ranked:
        return None
    difference, best = min(ranked, key=lambda pair: (pair[0], -_same_start(name, pair[1]), pair[1]))
    return None if difference == _NUMBER and len(set(ranked)) > 1 else best


def _words(name: str) -> list[str]:
    """Return the words and numbers of a name, in lower case and without leading zeros."""
    return [word.lower().lstrip("0") or "0" for word in _WORD.findall(name)]


def _difference(ours: list[str], theirs: list[str]) -> int | None:
    """Return how two lists of words differ, or None if that is no likely mistake."""
    if not ours or not theirs:
        return None
    if "".join(ours) == "".join(theirs):
        return _SEPARATORS
    our_text, their_text = ([word for word in words if not word.isdigit()] for words in (ours, theirs))
    if our_text == their_text:
        return _NUMBER if our_text else None
    if sorted(ours) == sorted(theirs):
        return _WORD_ORDER
    if len(ours) != len(theirs):
        # One wrong key can join two words or split one. A whole extra word makes another name.
        joined = "".join(ours), "".join(theirs)
        has_extra_word = set(ours) <= set(theirs) or set(theirs) <= set(ours)
        return _ONE_EDIT if not has_extra_word and _word_edits(*joined) == 1 else None
    return {1: _ONE_EDIT, 2: _TWO_EDITS}.get(sum(map(_word_edits, ours, theirs)))


def _word_edits(ours: str, theirs: str) -> int:
    """Return the number of typing mistakes between two words, or more than the most if they are different words."""
    if ours == theirs:
        return 0
    length = max(len(ours), len(theirs))
    # In a short word a changed letter gives another word, as in ixx and ixy, or fl and fr.
    shortest = _FOR_WRONG_LETTER if len(ours) == len(theirs) and sorted(ours) != sorted(theirs) else _FOR_MISSING_LETTER
    if length >= shortest and not (ours.isdigit() or theirs.isdigit()):
        if _is_within(ours, theirs, 1):
            return 1
        if length >= _FOR_TWO_EDITS and ours[0] == theirs[0] and _is_within(ours, theirs, 2):
            return 2
    return _MOST_EDITS + 1


def _is_within(ours: str, theirs: str, edits: int) -> bool:
    """Tell whether so many added, missing, wrong or swapped letters turn one text into the other."""
    if ours == theirs or not edits:
        return ours == theirs
    same = _same_start(ours, theirs)
    ours, theirs = ours[same:], theirs[same:]
    rests = [(ours[1:], theirs), (ours, theirs[1:]), (ours[1:], theirs[1:])]
    if ours[:2] == theirs[1::-1]:
        rests.append((ours[2:], theirs[2:]))
    return any(_is_within(*rest, edits - 1) for rest in rests)


def _same_start(ours: str, theirs: str) -> int:
    """Return the number of letters at the start that two texts share."""
    length = min(len(ours), len(theirs))
    return next((place for place in range(length) if ours[place] != theirs[place]), length)
