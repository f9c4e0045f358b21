"""Calls stats.fs, built as its first lines say: python3 report.py ./libstats.so"""

import ctypes
import sys
from ctypes import byref, c_double, c_int64


def main(path: str) -> None:
    stats = ctypes.CDLL(path)
    stats.stats_error.restype = ctypes.c_char_p

    scores = (c_int64 * 3)(3, 8, 10)
    share, calls, mean = c_int64(), c_int64(), c_double()
    address = c_int64(ctypes.addressof(scores))
    if stats.stats_init() or stats.stats_mean(address, c_int64(3), byref(mean)):
        sys.exit(stats.stats_error().decode())
    print(f"mean {mean.value:g}")
    for whole in (12, 0):
        if stats.stats_percent(c_int64(scores[0]), c_int64(whole), byref(share)):
            print(stats.stats_error().decode())
        else:
            print(f"{share.value}%")
    if not stats.stats_count_calls(byref(calls)):
        print(f"{calls.value} calls")


if __name__ == "__main__":
    main(sys.argv[1])
