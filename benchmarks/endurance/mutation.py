"""Damage to a good input, of the kinds that break parsers."""

import numpy as np

_NASTY = [
    *"*\0\r\n\t\"',;.-/:^$!\\?()[]{}%&<>=°′″²½٣ß",
    *("\u2028", "\ufeff", "\ufffd", "\U0001f6a2", "Ж", "警", "İ", "\r\n", "  "),
    *(
        "0",
        "-1",
        "60",
        "90",
        "99",
        "180",
        "360",
        "0000",
        "2400",
        "9999",
        "1e999",
        "nan",
        "inf",
        "9" * 40,
        "9" * 5000,
    ),
]


def mutate(rng, seeds, longest):
    """One of the seeds with one to eight changes; one case in fifty is blown up to `longest` characters."""
    text = rng.choice(seeds)
    for _ in range(rng.choice((1, 1, 2, 3, 8))):
        start, piece = rng.randint(0, len(text)), _piece(rng, rng.choice(seeds))
        put = rng.choice(("", rng.choice(_NASTY), str(rng.randrange(10)), piece, piece.lower(), piece * 5))
        text = text[:start] + put + text[start + rng.choice((0, 0, 1, 1, 2, 6, 40)) :]
    if rng.random() < 0.02:
        at, piece = (
            rng.randint(0, len(text)),
            rng.choice((_piece(rng, text), text, rng.choice(_NASTY))) or " ",
        )
        text = text[:at] + piece * (longest // len(piece)) + text[at:]
    return text


def _piece(rng, text):
    start = rng.randint(0, len(text))
    return text[start : start + rng.choice((1, 2, 3, 5, 10, 25, 80))]


def mutate_symbols(rng, symbols):
    """DSC symbols: None is a lost one."""
    symbols = list(symbols)
    for _ in range(rng.choice((1, 1, 2, 4, 12))):
        at, put = rng.randint(0, len(symbols)), rng.choice((None, rng.randrange(128), rng.randrange(99, 128)))
        symbols[at : at + rng.choice((1, 1, 1, 1, 0, 5))] = [put] * rng.choice((1, 1, 1, 1, 0, 3))
    return symbols


def mutate_bytes(rng, data, head=0):
    """Perhaps cut short. Two changes in three fall within the `head`."""
    damaged = bytearray(data[: rng.choice((len(data), rng.randrange(len(data))))])
    for _ in range(rng.choice((1, 2, 8)) * bool(damaged)):
        within = rng.choice((head, head, 0)) or len(damaged)
        damaged[rng.randrange(min(len(damaged), within))] = rng.choice((0, 1, 127, 255))
    return bytes(damaged)


def mutate_audio(rng, samples):
    """Stretches are lost, repeated, reversed, sped up, silent, clipped, drowned or no numbers at all."""
    for _ in range(rng.choice((1, 2, 8))):
        start = rng.randint(0, len(samples))
        piece = samples[start : start + rng.choice((1, 100, 4000, 40_000, 200_000))]
        noise = np.random.default_rng(start).standard_normal(len(piece), np.float32)
        flat = np.full_like(piece, rng.choice((0, 1, 1e30, np.inf, np.nan)))
        put = rng.choice((piece[:0], np.tile(piece, 2), piece[::-1], piece[::2], np.sign(piece), noise, flat))
        samples = np.concatenate([samples[:start], put, samples[start + len(piece) :]])
    return samples
