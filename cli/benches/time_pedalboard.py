"""Prints the best time, in seconds, that Spotify's pedalboard takes.

usage: time_pedalboard.py AUDIO TURNS
"""

import sys
import timeit

from pedalboard import Chorus, Delay, Distortion, Pedalboard, Reverb
from pedalboard.io import AudioFile


def best_time(path: str, turns: int) -> float:
    with AudioFile(path) as file:
        audio, rate = file.read(file.frames), file.samplerate
    echo = Delay(delay_seconds=0.3, feedback=0.4)
    board = Pedalboard([Distortion(drive_db=20), Chorus(), echo, Reverb()])
    timer = timeit.Timer(lambda: board(audio, rate))
    return min(timer.repeat(repeat=turns, number=1))


if __name__ == "__main__":
    print(best_time(sys.argv[1], int(sys.argv[2])))
