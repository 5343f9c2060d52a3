"""The answer to "will it wake me?", for the window and the terminal."""

from collections.abc import Iterable
from dataclasses import dataclass

QUESTION = "Will it wake me?"
TITLES = {"input": "The input", "alarm": "The alarm", "awake": "The computer", "position": "The position"}
VERDICTS: dict[bool | None, str] = {False: "No", None: "Not sure", True: "Yes"}
"""The worst first."""
TABLET_IS_SILENT = "The page makes no sound, and a sleeping tablet will not wake anyone."


@dataclass(frozen=True)
class Answer:
    """For one of the four things that it takes."""

    name: str
    ok: bool | None
    detail: str
    action: str = ""
    """What to do, in two or three words."""


def worst(answers: Iterable[Answer]) -> Answer:
    return min(answers, key=lambda answer: list(VERDICTS).index(answer.ok))
