"""One case of the differential run: its random numbers, and its way to ask diophant."""

import json
import os
import random
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import harness

HANG_SECONDS = 20

pari = cache(harness.pari)


class WrongAnswerError(Exception):
    pass


def expect(condition: object, what: str) -> None:
    if not condition:
        raise WrongAnswerError(what)


@dataclass
class Trial:
    dice: random.Random
    slowest: float = 0.0

    def ask(self, *arguments: object, text: str = "") -> Any:
        """The JSON answer on a random SIMD level. Now and then the question is asked again, on
        more threads and on another level."""
        words = [str(argument) for argument in arguments]
        level, other = self.dice.sample(["scalar", "avx2", "avx512", "neon"], 2)
        answer = self._run(words, text, level, 1)
        if self.dice.random() < 0.2:
            expect(self._run(words, text, level, 3) == answer, "the threads change the output")
            verdict = self._run(words, text, other, 1)["status"]
            expect(verdict == answer["status"], "the SIMD level changes the verdict")
        return answer

    def _run(self, words: list[str], text: str, level: str, threads: int) -> Any:
        command = [harness.DIOPHANT, *words, "--json", "--threads", str(threads)]
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command,
                input=text,
                capture_output=True,
                text=True,
                env={**os.environ, "DIOPHANT_SIMD": level},
                timeout=HANG_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise WrongAnswerError(f"no answer in {HANG_SECONDS} s") from None
        self.slowest = max(self.slowest, time.perf_counter() - start)
        expect(done.returncode in (0, 1), f"exit status {done.returncode}: {done.stderr[:300]}")
        return json.loads(done.stdout)

    def integer(self, bits: int) -> int:
        return self.dice.randint(-(1 << bits), 1 << bits)

    def bits(self, most: int) -> int:
        """A length, as often short as long."""
        return int(most ** self.dice.random())


Check = Callable[[Trial], None]
